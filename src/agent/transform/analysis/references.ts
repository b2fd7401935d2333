// Which names can lead to a function that a test has replaced.
import { LANGUAGE } from '../../../replace/runtime/language';
import {
  calleeOf,
  isCall,
  isFunctionLiteral,
  isThis,
  keyName,
  lastName,
  lastOf,
  type Node,
  type NodeOf,
  outcomesOf,
  rootOf,
  withoutParentheses,
} from '../syntax/ast';
import { kindOfLoad } from './bindings';
import type { Context } from './context';
import { type Binding, isImported, leadsTo } from './scope';

const words = (list: string): Set<string> => new Set(list.split(' '));

const NEVER_FUNCTIONS = words('undefined NaN Infinity arguments __dirname __filename');
/** The engine, a bundler or a runner's hoisting knows these by their look. */
const KNOWN_BY_LOOK = words('eval require jest vi vitest');
/** Node finds the exports of a CommonJS module by the look of these helpers. `cov_…` is Istanbul's counter. */
const HELPERS = /^(__export(Star)?|_export_star|_interopRequireWildcard|__vite_ssr_\w+|cov_[a-z\d]+)$/;

export const isToolsOwn = (name: string): boolean => HELPERS.test(name);
export const isKnownByLook = (node: Node): boolean => KNOWN_BY_LOOK.has(lastName(rootOf(node)) ?? '');

/** Whether `name` is global, bound at module level or bound to a module, and so names one thing for a test too. */
function isShared(name: string, { scope, scopes }: Context): boolean {
  const binding = scope.find(name);
  if (binding === undefined) return !LANGUAGE.has(name) && !NEVER_FUNCTIONS.has(name) && !KNOWN_BY_LOOK.has(name);
  if (binding.kind === 'data' || KNOWN_BY_LOOK.has(name)) return false;
  return leadsTo(binding, isOfModule) || scopes.aliases.variables.has(name);
}

const isOfModule = (binding: Binding): boolean =>
  binding.kind !== 'data' && (binding.moduleLevel || isImported(binding));

export function namesImport(name: string, { scope }: Context): boolean {
  return leadsTo(scope.find(name), isImported);
}

/** `this.send()` after `this.send = send`, and `this.mail.send()` after `this.mail = mail`, where that is imported. */
function isInField({ object, property }: NodeOf<'MemberExpression'>, { scopes }: Context): boolean {
  if (isThis(object)) return scopes.aliases.fields.has(keyName(property) ?? '');
  if (object.type !== 'MemberExpression' || !isThis(object.object)) return false;
  return scopes.aliases.moduleFields.has(keyName(object.property) ?? '');
}

export function isGlobal(node: Node, name: string, context: Context): boolean {
  return node.type === 'Identifier' && node.name === name && context.scope.find(name) === undefined;
}

/** `send`, `mail.send` or `mail?.[key]`, with a shared first name. */
export function isSharedReference(node: Node, context: Context): boolean {
  if (node.type === 'Identifier') return isShared(node.name, context);
  if (node.type === 'ChainExpression') return isSharedReference(node.expression, context);
  // Stripped of its type, `(mail as any).send` keeps its parentheses.
  if (node.type === 'ParenthesizedExpression') return outcomesOf(node).some((one) => isSharedReference(one, context));
  if (node.type !== 'MemberExpression' || node.property.type === 'PrivateIdentifier') return false;
  if (isMathRandom(node, context) || kindOfLoad(node.object) !== undefined) return true;
  return isSharedReference(node.object, context);
}

function isMathRandom(node: Node, context: Context): boolean {
  return node.type === 'MemberExpression' && lastName(node) === 'random' && isGlobal(node.object, 'Math', context);
}

/** `assert(x)` and `assert.ok(x)` make their message by reading the source at the position of the call. */
function readsItsOwnCall(callee: Node, context: Context): boolean {
  const root = rootOf(lastOf(callee));
  if (root.type !== 'Identifier' || context.scope.find(root.name)?.kind !== 'assert') return false;
  return [root.name, 'ok', 'default', 'strict'].includes(lastName(callee) ?? '');
}

function isReplaceableName(name: string, { scope, scopes }: Context): boolean {
  if (KNOWN_BY_LOOK.has(name)) return false;
  const kind = scope.find(name)?.kind;
  if (kind === undefined) return !LANGUAGE.has(name);
  return (kind !== 'function' && kind !== 'constructor') || scopes.hasEval || scopes.escaping.has(name);
}

/** The method of a callee that keeps its receiver: `a.b`, `(a.b)` or `(a?.b)`. */
export function methodOf(callee: Node): Extract<Node, { type: 'MemberExpression' }> | undefined {
  const inner = withoutParentheses(callee);
  const member = inner.type === 'ChainExpression' ? inner.expression : inner;
  return member.type === 'MemberExpression' ? member : undefined;
}

/** The id of the private method that `node` reads, if it reads one. */
export function privateMethodId(node: Node, { classes }: Context): string | undefined {
  if (node.type !== 'MemberExpression' || node.property.type !== 'PrivateIdentifier') return undefined;
  const { name } = node.property;
  return classes.findLast((names) => names.has(name))?.get(name);
}

export const isCallApplyOrBind = ({ computed, property }: NodeOf<'MemberExpression'>): boolean =>
  !computed && property.type === 'Identifier' && /^(call|apply|bind)$/.test(property.name);

/** They fill hot loops. `exec` and `link` are left out, since Node has functions of those names. */
const METHODS_OF_LANGUAGE = new Set(
  [Object, Function, Array, String, Number, RegExp, Map, Set, Promise].flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype).filter((name) => name !== 'exec' && name !== 'link'),
  ),
);

/** `deps.send()` and `this.deps.send()`, where `deps` is any variable. It may have been given `send` before the mock. */
function mayHoldStoredFunction(method: NodeOf<'MemberExpression'>, { scope }: Context): boolean {
  const root = rootOf(method);
  if (METHODS_OF_LANGUAGE.has(lastName(method) ?? '') || isThis(method.object)) return false;
  if (root.type !== 'Identifier') return root.type === 'ThisExpression';
  return !KNOWN_BY_LOOK.has(root.name) && scope.find(root.name)?.kind === 'unknown';
}

/** Whether a call of `callee` goes through a hook. */
export function isHookedCallee(callee: Node, context: Context): boolean {
  const name = lastName(callee);
  if ((name !== undefined && isToolsOwn(name)) || readsItsOwnCall(callee, context)) return false;
  const method = methodOf(callee);
  if (method === undefined) {
    const inner = withoutParentheses(callee);
    if (inner.type === 'Identifier') return isReplaceableName(inner.name, context);
    return inner.type !== 'Super' && !isFunctionLiteral(inner);
  }
  if (isInField(method, context)) return true;
  if (method.property.type === 'PrivateIdentifier') return privateMethodId(method, context) !== undefined;
  const root = rootOf(method);
  if (isCallApplyOrBind(method) && method.object === root && root.type === 'Identifier')
    return isReplaceableName(root.name, context);
  if (lastName(method) === 'bind' && !LANGUAGE.has(lastName(root) ?? '') && root.type !== 'Super') return true;
  if (mayHoldStoredFunction(method, context)) return true;
  if (root.type === 'Identifier') return isShared(root.name, context) || isMathRandom(method, context);
  if (isSharedReference(root, context)) return true;
  // The rest of a chain is hooked too, or the engine's errors about it would show the hook of its first call.
  return kindOfLoad(root) !== undefined || (isCall(root) && isHookedCallee(calleeOf(root), context));
}
