// Which functions a test can get hold of, and how often the code that makes each of them runs.
import type { Context } from '../analysis/context';
import { isKnownByLook, isToolsOwn } from '../analysis/references';
import { type FunctionNode, isFunction, isLoop, lastName, type Node, withoutParentheses } from '../syntax/ast';
import { helperName } from '../syntax/shapes';

/** The ancestor at `index`, or the nearest above it that is more than parentheses, with its index. */
function enclosing(ancestors: readonly Node[], index: number): [Node, number] {
  return ancestors[index].type === 'ParenthesizedExpression'
    ? enclosing(ancestors, index - 1)
    : [ancestors[index], index];
}

/** `(function () {})()` and `(function () {}).call(this)`. `parent` is the index of the function's parent. */
function isCalledAtOnce(node: Node, ancestors: readonly Node[], parent: number): boolean {
  const [outer, index] = enclosing(ancestors, parent);
  if (outer.type === 'CallExpression') return withoutParentheses(outer.callee) === node;
  const isCallOrApply = outer.type === 'MemberExpression' && /^(call|apply)$/.test(lastName(outer) ?? '');
  return isCallOrApply && isCalledAtOnce(outer, ancestors, index - 1);
}

/** The function that holds the code of a UMD or AMD module. */
function isModuleFactory(ancestors: readonly Node[], parent: number): boolean {
  const [call] = enclosing(ancestors, parent);
  if (call.type !== 'CallExpression' || ancestors.slice(0, parent).some(isFunction)) return false;
  return isFunction(withoutParentheses(call.callee)) || lastName(call.callee) === 'define';
}

/**
 * The index of the nearest ancestor that can evaluate `node` more than once: a function, a loop or an instance field.
 * With none, the result is -1, and each load of the file makes one function or class of `node`.
 */
export function repeaterOf(node: Node, ancestors: readonly Node[]): number {
  return ancestors.findLastIndex((ancestor, index) => {
    if (isLoop(ancestor)) return ancestor.body === (ancestors[index + 1] ?? node);
    if (ancestor.type === 'PropertyDefinition' || ancestor.type === 'AccessorProperty') return !ancestor.static;
    if (!isFunction(ancestor)) return false;
    // A function with a name can call itself.
    if ('id' in ancestor && ancestor.id) return true;
    return !isCalledAtOnce(ancestor, ancestors, index - 1) && !isModuleFactory(ancestors, index - 1);
  });
}

/** Node lists the exports of compiled CommonJS by the look of `get: function () { return a.b; }`. */
function isExportGetter({ params, body }: FunctionNode, { verbatim, ancestors }: Context): boolean {
  const [first] = body?.type === 'BlockStatement' ? body.body : [];
  const value = first?.type === 'ReturnStatement' ? first.argument : body;
  const isReference = value?.type === 'Identifier' || value?.type === 'MemberExpression';
  const isArgument = ancestors.slice(-3).some(({ type }) => type === 'CallExpression');
  return params.length === 0 && isReference && isArgument && verbatim.has(value);
}

/** Whether a test can come to hold this function, so that its body needs a guard. */
export function isWithinReach(node: FunctionNode, isMadeOnce: boolean, context: Context): boolean {
  const { ancestors, scopes } = context;
  const last = ancestors.length - 1;
  const [parent] = enclosing(ancestors, last);
  if (isExportGetter(node, context) || isCalledAtOnce(node, ancestors, last)) return false;
  if (node.type === 'FunctionDeclaration') {
    const name = node.id?.name ?? 'default';
    return !isToolsOwn(name) && (isMadeOnce || scopes.hasEval || scopes.escaping.has(name));
  }
  if (parent.type === 'MethodDefinition') return parent.key?.type !== 'PrivateIdentifier';
  // Babel keeps a static block in a function, and the rules for initializers wrap its body.
  if (parent.type === 'AssignmentExpression' && /^_staticBlock\d*$/.test(lastName(parent.left) ?? '')) return false;
  if (parent.type === 'NewExpression') return isMadeOnce;
  if (parent.type !== 'CallExpression') return parent.type !== 'ExpressionStatement';
  if (isKnownByLook(parent.callee)) return false;
  // At load, a call often hands its function back, as `defineHandler(…)` does. Babel's `export *` is known by its look.
  if (isMadeOnce) return lastName(parent.callee) !== 'forEach' && !isModuleFactory(ancestors, last);
  // Later, a callback is the callee's alone, unless that is a compiler's way to name it, or to make it a class or a field.
  return /^(__name|_create_?[cC]lass|__publicField|_define_?[pP]roperty)\d*$/.test(helperName(parent));
}
