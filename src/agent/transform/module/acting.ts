// Tells a statement that only acts, such as `main()`, from one that defines something, such as `exports.port = 80`.
import { kindOfLoad } from '../analysis/bindings';
import {
  isCall,
  isFunctionLiteral,
  lastName,
  lastOf,
  type Node,
  type NodeOf,
  rootOf,
  withoutParentheses,
} from '../syntax/ast';
import { helperName, isCounter, isPlumbing, partsOf } from '../syntax/shapes';
import { enumFilledBy, HELPER, isExportsObject, isInExports, namesDeclaredBy, nodesIn } from './shapes';

/** Calls that build their first argument, where that is the exports or a prototype. */
const BUILDERS = /^(assign|extend|mixin|define(Property|Properties)|setPrototypeOf|freeze|seal)$/;

export const isAwaiting = (node: Node): boolean =>
  node.type === 'AwaitExpression' || (node.type === 'ForOfStatement' && node.await === true);

/** Runners and bundlers know `jest.mock()` and `require.resolve()` by their look. */
function isForTools({ callee }: NodeOf<'CallExpression'>): boolean {
  return callee.type === 'MemberExpression' && /^(jest|vi|require)$/.test(lastName(callee.object) ?? '');
}

/** Whether running it does something of the user's that may fail or reach outside. */
export function acts(statement: Node): boolean {
  return nodesIn(statement).some((node) => {
    if (node.type === 'CallExpression') return !HELPER.test(helperName(node)) && !isForTools(node);
    return isCall(node) || isAwaiting(node) || node.type === 'NewExpression' || node.type === 'ThrowStatement';
  });
}

/** Whether the rest of the module, or its importers, rely on something that it declares, assigns, loads or exports. */
export function defines(statement: Node): boolean {
  if (!statement.type.endsWith('Statement')) return true;
  const nodes = nodesIn(statement);
  const locals = nodes.flatMap((node) => (node.type === 'VariableDeclaration' ? namesDeclaredBy(node) : []));
  // As in `catch { process.exitCode = 1 }`, which matters only once the statement has acted.
  const onFailure = new Set(nodes.flatMap((node) => (node.type === 'CatchClause' ? nodesIn(node) : [])));

  function isDefinition(effect: Node): boolean {
    if (effect.type !== 'AssignmentExpression' && effect.type !== 'UpdateExpression') return isDefiningCall(effect);
    const target = rootOf(effect.type === 'AssignmentExpression' ? effect.left : effect.argument);
    return !isCounter(effect) && !(target.type === 'Identifier' && locals.includes(target.name));
  }

  return (
    nodesIn(statement, runsItsFunctionsAtOnce).some(writesExports) ||
    nodes.some((node) => {
      if (node.type === 'ReturnStatement' || node.type === 'FunctionDeclaration') return true;
      return node.type === 'ExpressionStatement' && !onFailure.has(node) && effectsOf(node).some(isDefinition);
    })
  );
}

/** The expressions that are evaluated for their effect alone: `b` and `c` in `a && b, c`. */
function effectsOf(node: Node): Node[] {
  return partsOf(node).flatMap((wrapped) => {
    const part = withoutParentheses(wrapped);
    if (part.type === 'SequenceExpression') return effectsOf(part);
    if (part.type === 'LogicalExpression') return effectsOf(part.right);
    return part.type === 'ConditionalExpression' ? [part.consequent, part.alternate].flatMap(effectsOf) : [part];
  });
}

function isDefiningCall(node: Node): boolean {
  if (kindOfLoad(node) !== undefined || enumFilledBy(node) !== undefined) return true;
  if (node.type !== 'CallExpression') return false;
  const name = helperName(node);
  if (HELPER.test(name) || name === 'inherits' || (name !== '' && isPlumbing(node))) return true;
  const [first] = node.arguments;
  return BUILDERS.test(name) && first !== undefined && lastName(first) === 'prototype';
}

/** The function in `(function () { … })()` and in `(function () { … }).call(this)`, unless it can pause. */
export function immediateFunction(node: Node): NodeOf<'FunctionExpression' | 'ArrowFunctionExpression'> | undefined {
  const call = withoutParentheses(node.type === 'UnaryExpression' ? node.argument : node);
  if (call.type !== 'CallExpression') return undefined;
  const { callee } = call;
  const called = lastOf(callee.type === 'MemberExpression' && lastName(callee) === 'call' ? callee.object : callee);
  return isFunctionLiteral(called) && !called.async && !called.generator ? called : undefined;
}

/** An immediate call, with the factory that UMD passes it, or `names.forEach((name) => …)`. */
function runsItsFunctionsAtOnce(node: Node): boolean {
  if (node.type === 'MemberExpression') return lastName(node) === 'call';
  return node.type === 'CallExpression' && (lastName(node.callee) === 'forEach' || !!immediateFunction(node));
}

function writesExports(node: Node): boolean {
  if (node.type === 'AssignmentExpression') return isInExports(node.left);
  if (node.type !== 'CallExpression' || node.arguments.length === 0) return false;
  if (immediateFunction(node)) return node.arguments.some((argument) => nodesIn(argument).some(isExportsObject));
  return BUILDERS.test(helperName(node)) && isExportsObject(node.arguments[0]);
}
