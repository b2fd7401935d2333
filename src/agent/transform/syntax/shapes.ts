// Tells what the user wrote from what tsc, esbuild, Babel, swc and Istanbul add.
import { isFunctionLiteral, lastName, lastOf, type Node, type NodeOf, rootOf, withoutParentheses } from './ast';

/** They take a field's value last, and return it as its decorators leave it. */
const FIELD_DECORATORS = /^(__runInitializers|_init_\w*)\d*$/;
const PLUMBING = new RegExp(
  '^(__name|__setFunctionName|__esDecorate|__runInitializers|__decorate(Class|Element|orStart|orMetadata)?|_ts_decorate|' +
    '_applyDecs\\w*|_apply_decs\\w*|_applyDecoratedDescriptor|_init(Class|Static|_\\w*)|_staticBlock)\\d*$',
);

/** The name of a helper, also where it is imported: `tslib_1.__decorate`, and swc's `_define_property._`. */
export function helperName({ callee }: NodeOf<'CallExpression'>): string {
  const inner = lastOf(callee);
  const name = lastName(inner);
  const isWholeModule = inner.type === 'MemberExpression' && (name === '_' || name === 'default');
  return (isWholeModule ? lastName(inner.object) : name) ?? '';
}

export function isCounter(node: Node): boolean {
  if (node.type === 'ExpressionStatement') return isCounter(node.expression);
  const root = node.type === 'UpdateExpression' ? rootOf(node.argument) : undefined;
  return root?.type === 'CallExpression' && /^cov_[a-z\d]+$/.test(helperName(root));
}

/** A statement's declarators, or the parts of its comma expression. */
export function partsOf(item: Node): readonly Node[] {
  if (item.type === 'VariableDeclaration') return item.declarations;
  const expression = withoutParentheses(item.type === 'ExpressionStatement' ? item.expression : item);
  return expression.type === 'SequenceExpression' ? expression.expressions : [expression];
}

/** The statements of `(() => { … })()`, or of `(function () { … })()`. */
export function bodyOfImmediateCall(node: Node): readonly Node[] | undefined {
  const call = withoutParentheses(node);
  const callee = call.type === 'CallExpression' ? withoutParentheses(call.callee) : undefined;
  if (callee === undefined || !isFunctionLiteral(callee) || !callee.body) return undefined;
  return callee.body.type === 'BlockStatement' ? callee.body.body : [callee.body];
}

/** Whether this statement or expression sets up names, aliases, private members or decorators for the compiler. */
export function isPlumbing(wrapped: Node): boolean {
  const node = withoutParentheses(wrapped);
  switch (node.type) {
    case 'ExpressionStatement':
      return isPlumbing(node.expression);
    case 'SequenceExpression':
      return node.expressions.every(isPlumbing);
    case 'Identifier':
    case 'ThisExpression':
      return true;
    case 'MemberExpression':
      return isPlumbing(node.object);
    case 'CallExpression':
      return PLUMBING.test(helperName(node)) || isPlumbingBlock(bodyOfImmediateCall(node));
    case 'AssignmentExpression': {
      const { left, right } = node;
      const isTemporary = left.type === 'Identifier' && /^_|_\d+$/.test(left.name);
      if (!isTemporary) return rootOf(right).type === 'CallExpression' && isPlumbing(right);
      const isPrivateStore = right.type === 'NewExpression' && /^Weak(Map|Set)$/.test(lastName(right.callee) ?? '');
      return isPrivateStore || isFunctionLiteral(right) || isPlumbing(right);
    }
    default:
      return isCounter(node);
  }
}

function appliesDecorators(wrapped: Node): boolean {
  const node = rootOf(withoutParentheses(wrapped));
  if (node.type === 'AssignmentExpression') return appliesDecorators(node.right);
  return node.type === 'CallExpression' && /^(__esDecorate|_apply_?[dD]ecs\w*)$/.test(helperName(node));
}

/** Standard decorators are applied in a block of many statements, of which one call is the sign. */
export function isPlumbingBlock(statements: readonly Node[] | undefined): boolean {
  return (
    statements !== undefined && (statements.flatMap(partsOf).some(appliesDecorators) || statements.every(isPlumbing))
  );
}

/** The part of a field's value that the user wrote, if there is one. */
export function writtenValue(value: Node): Node | undefined {
  const node = lastOf(value);
  if (node.type !== 'CallExpression') return node;
  const name = helperName(node);
  if (name === '__name') return writtenValue(node.arguments[0]);
  if (!FIELD_DECORATORS.test(name)) return node;
  const last = node.arguments.at(-1);
  // Without a value, esbuild's call ends with the class, after a number, and swc's with `this`.
  const endsWithClass = node.arguments.length === 3 && node.arguments[1].type === 'Literal';
  return last === undefined || endsWithClass || last.type === 'ThisExpression' ? undefined : writtenValue(last);
}

/** `x as T` and the like, in the user's own text. */
export const TYPE_WRAPPERS = /^(TS(As|Satisfies|NonNull)Expression|TSTypeAssertion|TypeCastExpression)$/;

/** Whether evaluating this runs nothing: a literal, a function, or an array or object of those. */
export function isInert(value: Node | null): boolean {
  const node = value && withoutParentheses(value);
  if (node && TYPE_WRAPPERS.test(node.type) && 'expression' in node) return isInert(node.expression as Node);
  switch (node?.type) {
    case undefined:
    case 'Literal':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return true;
    case 'ClassExpression':
      return !node.superClass || rootOf(withoutParentheses(node.superClass)).type === 'Identifier';
    case 'Identifier':
      return /^(undefined|NaN|Infinity)$/.test(node.name);
    case 'TemplateLiteral':
      return node.expressions.every(isInert);
    case 'UnaryExpression':
      return isInert(node.argument);
    case 'BinaryExpression':
      return isInert(node.left) && isInert(node.right);
    case 'ArrayExpression':
      return node.elements.every(isInert);
    case 'ObjectExpression':
      return node.properties.every((part) => part.type === 'Property' && !part.computed && isInert(part.value));
    case 'SequenceExpression':
      return node.expressions.every((part) => isCounter(part) || isInert(part));
    case 'CallExpression':
      return isCompiledFunction(node);
    default:
      return false;
  }
}

/** A function with esbuild's name on it, or one that Babel or swc made of an `async` function. */
function isCompiledFunction(call: NodeOf<'CallExpression'>): boolean {
  if (/^(__name|_async_?[tT]o_?[gG]enerator\d*)$/.test(helperName(call))) return isInert(call.arguments[0]);
  const [first, last] = bodyOfImmediateCall(call) ?? [];
  const made = first?.type === 'VariableDeclaration' ? first.declarations[0].init : undefined;
  return made?.type === 'CallExpression' && isCompiledFunction(made) && last?.type === 'ReturnStatement';
}
