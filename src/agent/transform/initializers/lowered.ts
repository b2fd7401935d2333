// Below ES2022, static initializers become statements after their class, among the user's own statements.
import { type Node, startOf, withoutParentheses } from '../ast';
import type { Context } from '../context';
import { mayBeCompiled } from './class-body';
import { type Definition, definitionOf } from './definitions';
import { holdExpression, holdValue } from './holding';
import { bodyOfImmediateCall, isCounter, isInert, isPlumbing, partsOf, writtenStart, writtenValue } from './shapes';
import { type Store, storeOf } from './stores';

/** Hooks the initializers that follow each class in a list of statements or in a comma expression. */
export function hookLoweredInitializers(items: readonly Node[], context: Context): void {
  if (items.length < 2) return;
  let owner: Definition | undefined;
  for (const item of items) {
    const defined = definitionOf(item, items, context);
    if (defined) owner = defined;
    else if (owner) {
      const current = owner;
      const hook = context.origins.hasText ? hookByOrigin : hookByShape;
      if (!partsOf(item).every((part) => hook(part, current, context))) owner = undefined;
    }
  }
}

const isExpression = ({ type }: Node): boolean => !/(Statement|Declaration|Declarator)$/.test(type);

/** With the user's text at hand, the map says exactly which code came from a static member. */
function hookByOrigin(part: Node, owner: Definition, context: Context): boolean {
  const { origins } = context;
  // A class that is itself inside a static block does not own the rest of that block.
  const kindAt = (node: Node): string | undefined => {
    const member = origins.memberAt(writtenStart(node));
    return member?.innerClasses.some((name) => owner.names.includes(name)) ? undefined : member?.kind;
  };
  const store = storeOf(withoutParentheses(part), context);
  const written = store && writtenValue(store.value);
  if (store && written && (kindAt(written) ?? kindAt(part)) === 'field') {
    holdValue(store.value, store.assignment, owner, context);
  } else if (isExpression(part) && !isPlumbing(part)) {
    const statements = bodyOfImmediateCall(part)?.filter((statement) => !isCounter(statement));
    const probes = statements ? [statements[0], statements.at(-1), part] : [written, part];
    const kinds = probes.map((probe) => probe && kindAt(probe));
    if (kinds.includes('block') && !(store?.isCompiled && isInert(store.value))) holdExpression(part, owner, context);
  }
  return true;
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
