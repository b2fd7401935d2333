import type { ESTree } from 'meriyah';

export type Node = ESTree.Node;
export type NodeOf<Type extends Node['type']> = Extract<Node, { type: Type }>;
export type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>;
export type FunctionNode = NodeOf<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'>;
export type CallNode = NodeOf<'CallExpression' | 'TaggedTemplateExpression'>;

export const startOf = (node: Node): number => node.start as number;
export const endOf = (node: Node): number => node.end as number;
export const calleeOf = (call: CallNode): Node => (call.type === 'CallExpression' ? call.callee : call.tag);

export function isCall(node: Node): node is CallNode {
  return node.type === 'CallExpression' || node.type === 'TaggedTemplateExpression';
}

export function isFunctionLiteral(node: Node): node is NodeOf<'FunctionExpression' | 'ArrowFunctionExpression'> {
  return node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression';
}

export function isFunction(node: Node): node is FunctionNode {
  return isFunctionLiteral(node) || node.type === 'FunctionDeclaration';
}

export function isLoop(node: Node): node is NodeOf<`${'For' | 'ForIn' | 'ForOf' | 'While' | 'DoWhile'}Statement`> {
  return node.type.startsWith('For') || node.type.endsWith('WhileStatement');
}

/** Whether it takes its name from the variable, parameter or field that it is given to. */
export function isAnonymousDefinition(expression: Node): boolean {
  const node = withoutParentheses(expression);
  return (isFunctionLiteral(node) || node.type === 'ClassExpression') && !('id' in node && node.id);
}

export function withoutParentheses(node: Node): Node {
  return node.type === 'ParenthesizedExpression' ? withoutParentheses(node.expression) : node;
}

/** The expression whose value a comma expression has: `b` in `(a, b)`. */
export function lastOf(node: Node): Node {
  const inner = withoutParentheses(node);
  return inner.type === 'SequenceExpression' ? lastOf(inner.expressions[inner.expressions.length - 1]) : inner;
}

/** The expressions whose value `node` may have: `b`, `c` and `d` in `(a ? b : c ?? await d)`. */
export function outcomesOf(node: Node): Node[] {
  const inner = lastOf(node);
  if (inner.type === 'ConditionalExpression') return [inner.consequent, inner.alternate].flatMap(outcomesOf);
  if (inner.type === 'LogicalExpression') return [inner.left, inner.right].flatMap(outcomesOf);
  return inner.type === 'AwaitExpression' ? outcomesOf(inner.argument) : [inner];
}

/** `f` for `f`, `a.f` and `(0, a.f)`. */
export function lastName(node: Node): string | undefined {
  const inner = lastOf(node);
  if (inner.type === 'Identifier') return inner.name;
  if (inner.type !== 'MemberExpression' || inner.computed) return undefined;
  return inner.property.type === 'Identifier' ? inner.property.name : undefined;
}

export function stringOf(node: Node): string | undefined {
  if (node.type === 'TemplateLiteral' && node.quasis.length === 1) return node.quasis[0].value.cooked ?? undefined;
  return node.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

export function keyName(key: Node): string | undefined {
  return key.type === 'Identifier' || key.type === 'PrivateIdentifier' ? key.name : stringOf(key);
}

/** For ES5, compilers keep `this` in a variable `_this`. */
export function isThis(node: Node): boolean {
  return node.type === 'ThisExpression' || (node.type === 'Identifier' && node.name.startsWith('_this'));
}

/** `a` for `a.b[c].d`. */
export function rootOf(node: Node): Node {
  return node.type === 'MemberExpression' ? rootOf(node.object) : node;
}

/** Whether a `?.` may skip what follows this expression. Parentheses round it would change that. */
export function mayShortCircuit(node: Node): boolean {
  if (node.type === 'MemberExpression') return node.optional || mayShortCircuit(node.object);
  return node.type === 'CallExpression' && (node.optional || mayShortCircuit(node.callee));
}

const TRIVIA = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y;

/** Where the first token at or after `position` starts. */
export function nextToken(source: string, position: number): number {
  TRIVIA.lastIndex = position;
  TRIVIA.test(source);
  return TRIVIA.lastIndex;
}
