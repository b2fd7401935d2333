// A guard at the top of a function's body diverts a call from any caller, instrumented or not.
import type { Context } from '../analysis/context';
import { type FunctionNode, isFunction, isLoop, isThis, keyName, lastName, type Node, startOf } from '../syntax/ast';
import { assignedNames } from '../syntax/class-names';
import { addToBody, reserveBraces } from './bodies';
import { literalFieldsOf } from './fields';
import { Guard } from './guard';
import { exposeArguments, skipDefaults } from './parameters';
import { isWithinReach, repeaterOf } from './reach';

/**
 * Many closures share one text. This gives an expression whose value tells them apart: an object that belongs to the one
 * run of the function, the loop or the field initializer that made the closure.
 */
function tokenOf(node: FunctionNode, repeaterIndex: number, context: Context): string | undefined {
  const { ancestors, tokenHolders } = context;
  const repeater = ancestors[repeaterIndex];
  if (!isFunction(repeater) && !isLoop(repeater)) {
    const keepsThis = [...ancestors.slice(repeaterIndex), node].every(({ type }) => type !== 'FunctionExpression');
    return keepsThis ? 'this' : undefined;
  }
  const body = ancestors[repeaterIndex + 1] ?? node;
  // A default value cannot see the variables of the body.
  if (body !== repeater.body) return undefined;
  const variable = `__dc$env${repeaterIndex}`;
  if (!tokenHolders.has(body)) addToBody(body, `let ${variable};`, '', context);
  tokenHolders.add(body);
  return `${variable}??={}`;
}

/** A variable by which the body can name its own function. In a second copy of the file, that leads to the real code. */
function ownVariable(node: FunctionNode, { ancestors, scopes }: Context): string | undefined {
  const parent = ancestors.at(-1);
  const id = ('id' in node && node.id) || (parent?.type === 'VariableDeclarator' ? parent.id : undefined);
  if (id?.type !== 'Identifier') return undefined;
  const outer = scopes.of.get(node);
  return (scopes.of.get(node.body as Node) ?? outer)?.find(id.name) === outer?.find(id.name) ? id.name : undefined;
}

/** The field of an instance that holds a function: `save = () => …`, and what compilers make of that. */
function fieldHolding(node: FunctionNode, { ancestors }: Context): { key?: string; owner: string } | undefined {
  const isNaming = (outer: Node): boolean => outer.type === 'CallExpression' && outer.arguments[0] === node;
  const holder = ancestors.findLast((outer) => !isNaming(outer) && outer.type !== 'SequenceExpression');
  if (holder?.type === 'PropertyDefinition')
    return holder.computed ? undefined : { key: keyName(holder.key), owner: 'this' };
  const target = holder?.type === 'AssignmentExpression' ? holder.left : undefined;
  const isMember = target?.type === 'MemberExpression' && !target.computed;
  const [object, key] = isMember
    ? [target.object, target.property]
    : holder?.type === 'CallExpression'
      ? holder.arguments
      : [];
  return object && key && isThis(object) ? { key: keyName(key), owner: lastName(object) ?? 'this' } : undefined;
}

/** What the guard tells as the receiver. A function that has no use for one tells the instance whose field it is. */
function receiverOf(node: FunctionNode, owner: string | undefined, context: Context): string | undefined {
  if (node.type === 'ArrowFunctionExpression') return owner;
  if (owner === undefined || context.scopes.readingThis.has(node)) return 'this';
  if (owner !== 'this') return owner;
  // In an ES5 constructor, `this.save = function () { … }`.
  const index = context.ancestors.findLastIndex(isFunction);
  const [maker, body] = context.ancestors.slice(index);
  if (index < 0 || context.ancestors.slice(index - 1).some(({ type }) => /^(Method|Property)Definition$/.test(type)))
    return 'this';
  if (maker.type === 'ArrowFunctionExpression' || (maker as FunctionNode).body !== body) return 'this';
  addToBody(body, 'var __dc$owner=this;', '', context);
  return '__dc$owner';
}

/** An ES5 class. Asking for `new.target` makes a function's stack frame larger, so other functions do not. */
function mayBeConstructor(node: FunctionNode, name: string | undefined, { scopes }: Context): boolean {
  if (node.type === 'ArrowFunctionExpression' || node.async || node.generator) return false;
  return /^[_$]*[A-Z]/.test(name ?? '') || scopes.readingThis.has(node);
}

export function guardFunction(node: FunctionNode, context: Context): void {
  const { ancestors, edits, scopes } = context;
  const { body } = node;
  const parent = ancestors.at(-1);
  const kind = parent?.type === 'MethodDefinition' || parent?.type === 'Property' ? parent.kind : undefined;
  if (!body || kind === 'constructor') return;
  reserveBraces(body, context);

  const repeater = repeaterOf(node, ancestors);
  const isMadeOnce = repeater < 0;
  const hidesArguments = scopes.of.get(body)?.find('arguments') !== undefined;
  if (hidesArguments || startOf(node) === edits.statementStart || !isWithinReach(node, isMadeOnce, context)) return;
  const token = isMadeOnce ? '' : tokenOf(node, repeater, context);
  if (token === undefined) return;

  const isArrow = node.type === 'ArrowFunctionExpression';
  const field = fieldHolding(node, context);
  const key = parent?.type === 'MethodDefinition' && parent.key ? keyName(parent.key) : undefined;
  const name = field?.key ?? key ?? (isArrow ? undefined : node.id?.name) ?? assignedNames(ancestors)[0];
  const guard = new Guard(name, context);
  const isConstructor = key === undefined && mayBeConstructor(node, name, context);
  const receiver = receiverOf(node, field?.owner, context);
  const self = receiver ?? 'void 0';
  const about = (own: string | undefined): string =>
    isConstructor ? `${self},${own || 0},new.target` : own ? `${self},${own}` : self;

  const args = exposeArguments(node, kind === 'get' || kind === 'set', context);
  skipDefaults(node, guard, about(token));
  const comment = guard.comment({
    kind: args === undefined ? 'destructuring' : node.generator ? 'generator' : 'function',
    isMadeOnce,
    tellsReceiver: receiver !== undefined,
    literalFields: isConstructor ? literalFieldsOf(node, context) : [],
  });
  const finish = (result: string): string => (node.generator ? `yield*${result}??[]` : result);
  addToBody(body, guard.statement(about(token || ownVariable(node, context)), args ?? '[]', finish), comment, context);
}
