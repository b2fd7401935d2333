import { HOOKS } from '../../../replace/runtime/marks';
import type { Context } from '../analysis/context';
import type { CompiledClass } from '../analysis/origins';
import { quote } from '../output/edits';
import { endOf, isFunctionLiteral, lastName, type Node, type NodeOf, startOf, withoutParentheses } from '../syntax/ast';
import { eachChild } from '../syntax/children';
import { isInert, isPlumbing, isPlumbingBlock, writtenValue } from '../syntax/shapes';

/** A class, as its initializers know it. */
export interface Owner extends CompiledClass {
  /** An expression for the class. */
  readonly reference: string;
}

/** Makes a closure of the code from `start` to `end`, which the hook runs or holds back. */
function enclose(start: number, end: number, before: string, after: string, owner: Owner, context: Context): void {
  const { names } = context.origins.classOf(owner) ?? owner;
  const site = `${owner.reference},${quote(names.join(' '))},${quote(context.filename)}`;
  // A value's start stands for the user's own statement or field, so that alone is counted.
  context.edits.open(start, `${HOOKS}.initializer(${site},()=>{${before}`).hiddenFrom = before === '' ? 0 : 1;
  Object.assign(context.edits.close(end, `}${after})()`), { hiddenFrom: 0, frame: start });
}

export function holdBlock(start: number, end: number, owner: Owner, context: Context): void {
  enclose(start, end, '', '', owner, context);
}

/** An expression that stands for a static block, or for a statement of one. */
export function holdExpression(node: Node, owner: Owner, context: Context): void {
  if (!suspends(node)) enclose(startOf(node), endOf(node), 'return ', '', owner, context);
}

export function holdField(
  field: NodeOf<'PropertyDefinition' | 'AccessorProperty'>,
  owner: Owner,
  context: Context,
): void {
  const { key, computed, value } = field;
  if (!value) return;
  // Babel and swc may make a private field of a static block.
  if (key.type === 'PrivateIdentifier' && /^_\d*$/.test(key.name)) holdFormerBlock(value, owner, context);
  else holdValue(value, assignmentTo('this', key, computed, context), owner, context);
}

/** A field's value, unless it is inert. `assignment` is the code that stores `$value` in the field later. */
export function holdValue(value: Node, assignment: string, owner: Owner, context: Context): void {
  const node = withoutParentheses(value);
  const parts = node.type === 'SequenceExpression' ? node.expressions : [node];
  const fieldOf = (part: Node) => {
    const member = context.origins.memberOf(part, owner);
    return member?.kind === 'field' ? member : undefined;
  };
  // Compilers put the static blocks before a field, and the work of decorators, in front of its value.
  const own = parts.slice(parts.findIndex(fieldOf));
  for (const part of parts.slice(0, -own.length)) holdFormerBlock(part, owner, context);

  const [first] = own;
  if (first !== node && own.length === 1) holdValue(first, assignment, owner, context);
  else if (!fieldOf(first)?.isInert && !own.every((part) => isInert(writtenValue(part) ?? null)) && !suspends(node)) {
    enclose(startOf(first), endOf(node), 'return ', `,($value)=>{${assignment}}`, owner, context);
  }
}

/** No static initializer has an `await` or a `yield` of its own, and none could be put in a closure. */
function suspends(node: Node): boolean {
  let found = node.type === 'AwaitExpression' || node.type === 'YieldExpression';
  eachChild(node, (child) => {
    found ||= !isFunctionLiteral(node) && node.type !== 'FunctionDeclaration' && suspends(child);
  });
  return found;
}

/** An expression that a compiler made of a static block, unless the block is the compiler's own. */
export function holdFormerBlock(expression: Node, owner: Owner, context: Context): void {
  const node = withoutParentheses(expression);
  // Babel keeps a last block in a function, which it calls after the class.
  const isKept = node.type === 'AssignmentExpression' && /^_staticBlock\d*$/.test(lastName(node.left) ?? '');
  if (isKept && node.right.type === 'ArrowFunctionExpression') {
    const { body } = node.right;
    if (isPlumbingBlock(body.type === 'BlockStatement' ? body.body : [body])) return;
    if (body.type !== 'BlockStatement') holdExpression(body, owner, context);
    else {
      // With a decorator, it ends by returning the class.
      const last = body.body.at(-1);
      holdBlock(startOf(body) + 1, last?.type === 'ReturnStatement' ? startOf(last) : endOf(body) - 1, owner, context);
    }
  } else if (context.origins.memberOf(node, owner)?.kind === 'block' || !(isPlumbing(node) || isInert(node))) {
    holdExpression(node, owner, context);
  }
}

/** The text of a key or a target, if an insertion can repeat it. */
export function repeatable(node: Node, { source }: Context): string | undefined {
  const text = source.slice(startOf(node), endOf(node));
  return /[\n\r\u2028\u2029]|\/[*/]|\*\/|\b(await|yield|arguments)\b/.test(text) ? undefined : text;
}

/** The code that assigns `$value` to a member. It is empty for a key that cannot be repeated. */
export function assignmentTo(receiver: string, key: Node, computed: boolean, context: Context): string {
  const text = repeatable(key, context);
  if (text === undefined) return '';
  return computed || key.type === 'Literal' ? `${receiver}[${text}]=$value` : `${receiver}.${text}=$value`;
}
