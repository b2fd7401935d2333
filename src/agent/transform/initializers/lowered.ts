// Below ES2022, static initializers become statements after their class, among the user's own statements.

import type { Context } from '../analysis/context';
import type { StaticMember } from '../analysis/written-classes';
import { lastOf, type Node, startOf, withoutParentheses } from '../syntax/ast';
import { bodyOfImmediateCall, isInert, isPlumbing, partsOf } from '../syntax/shapes';
import { mayBeCompiled } from './class-body';
import { holdExpression, holdFormerBlock, holdValue } from './holding';
import { type Definition, definitionOf } from './lowered-classes';
import { type Store, storeOf } from './stores';

/** Hooks the initializers that follow each class in a list of statements or in a comma expression. */
export function hookLoweredInitializers(items: readonly Node[], context: Context): void {
  if (items.length < 2) return;
  let owner: Definition | undefined;
  let following: Node[] = [];
  for (const item of items) {
    const defined = definitionOf(item, items, context);
    if (defined) {
      if (owner) hookFollowing(following, owner, context);
      [owner, following] = [defined, []];
    } else if (owner) following.push(item);
  }
  if (owner) hookFollowing(following, owner, context);
}

function hookFollowing(items: readonly Node[], owner: Definition, context: Context): void {
  if (items.length === 0) return;
  const parts = items.flatMap(partsOf);
  if (context.origins.hasTextOf(owner.node)) hookByOrigin(parts, owner, context);
  else parts.every((part) => hookByShape(part, owner, context));
}

/** With the user's text at hand, the map says exactly which code came from a static member. */
function hookByOrigin(parts: readonly Node[], owner: Definition, context: Context): void {
  const members = parts.map((part) => context.origins.memberOf(part, owner));
  let previous: StaticMember | undefined;
  parts.forEach((part, index) => {
    // A block can become several statements, of which some are the compiler's own.
    const member = members[index] ?? (previous && members.includes(previous, index) ? previous : undefined);
    if (member) holdPart(part, member, owner, context);
    previous = member;
  });
}

function holdPart(part: Node, member: StaticMember, owner: Definition, context: Context): void {
  const store = storeOf(withoutParentheses(part), context);
  // Where `member` is a block, that may have been put in front of a field's value.
  const isField =
    store && (store.isCompiled || (context.origins.memberOf(lastOf(store.value), owner) ?? member).kind === 'field');
  if (store && isField) holdValue(store.value, store.assignment, owner, context);
  else if (member.isInert) return;
  else if (part.type === 'VariableDeclarator') {
    if (part.init && part.id.type === 'Identifier') holdValue(part.init, `${part.id.name}=$value`, owner, context);
  } else if (!/(Statement|Declaration)$/.test(part.type)) holdFormerBlock(part, owner, context);
}

/**
 * Without the user's text, as in a dependency's build, it takes what directly follows the class in a compiler's shapes.
 * Returns whether more may follow.
 */
function hookByShape(wrapped: Node, owner: Definition, context: Context): boolean {
  const part = withoutParentheses(wrapped);
  if (part.type === 'FunctionDeclaration' || (part.type === 'VariableDeclarator' && !part.init)) return true;
  if (
    part.type === 'AssignmentExpression' &&
    part.right.type === 'Identifier' &&
    owner.variables.includes(part.right.name)
  ) {
    if (part.left.type === 'Identifier') owner.variables.push(part.left.name);
    return true;
  }
  if (isPlumbing(part)) return true;
  const store = storeOf(part, context);
  if (!store?.isCompiled && !mayBeCompiled(context)) return false;
  const start = startOf(part);
  const firstToken = /[\w$]+|/y;
  firstToken.lastIndex = start;
  if (context.origins.isCopied(start, start + (firstToken.exec(context.source)?.[0].length || 1))) return false;

  if (store && belongsTo(store, owner)) holdValue(store.value, store.assignment, owner, context);
  else if (part.type === 'AssignmentExpression' && isInert(part.right)) return true;
  else if (bodyOfImmediateCall(part) && part.type === 'CallExpression' && part.arguments.length === 0) {
    holdExpression(part, owner, context);
  } else return store !== undefined && isInert(store.value);
  return true;
}

function belongsTo({ receiver }: Store, { variables }: Definition): boolean {
  return receiver === undefined || variables.includes(receiver);
}
