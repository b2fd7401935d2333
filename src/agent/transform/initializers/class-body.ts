import { type ClassNode, endOf, lastName, type Node, type NodeOf, nextToken, startOf } from '../ast';
import { eachChild } from '../children';
import type { Context } from '../context';
import { assignedNames, knownAs } from './class-names';
import { assignmentTo, holdBlock, holdValue, type Owner } from './holding';
import { isCounter, isPlumbing, isPlumbingBlock, writtenValue } from './shapes';
import { storeOf } from './stores';

/** Hooks the static blocks and computed static fields that are still in a class's body. */
export function hookClassBody(node: ClassNode, context: Context): void {
  // With a class decorator, Babel and swc move static fields to an instance of `class extends _identity`, whose
  // constructor returns the decorated class.
  const isCarrier = node.superClass !== null && /^_identity\d*$/.test(lastName(node.superClass) ?? '');
  const name = isCarrier
    ? carriedName(context.ancestors.findLast(({ type }) => type === 'NewExpression'))
    : node.id?.name;
  const owner = { reference: 'this', names: knownAs([name, ...assignedNames(context.ancestors)]) };
  if (owner.names.length === 0) return;

  for (const member of node.body.body) {
    if (member.type === 'StaticBlock') hookStaticBlock(member, owner, context);
    else if (member.type === 'PropertyDefinition' || member.type === 'AccessorProperty') {
      if (member.static !== isCarrier) hookField(member, owner, context);
    } else if (isCarrier && member.type === 'MethodDefinition') hookCarriedStores(member.value, owner, context);
  }
}

function hookField(field: NodeOf<'PropertyDefinition' | 'AccessorProperty'>, owner: Owner, context: Context): void {
  const { key, computed, value } = field;
  // Babel and swc make a private field of a static block, and of their own blocks too.
  const wasBlock = key.type === 'PrivateIdentifier' && /^_\d*$/.test(key.name);
  if (!value || (wasBlock && isPlumbing(value))) return;
  holdValue(value, assignmentTo('this', key, computed, context), owner, context);
}

function hookStaticBlock(block: NodeOf<'StaticBlock'>, owner: Owner, context: Context): void {
  const statements = block.body.filter((statement) => !isCounter(statement));
  if (statements.length === 0) return;
  const [first] = statements;
  const isOneExpression = statements.length === 1 && first.type === 'ExpressionStatement';
  const store = isOneExpression ? storeOf(first.expression, context) : undefined;
  const probe = store ? (writtenValue(store.value) ?? first) : first;

  if (context.origins.memberAt(startOf(probe))?.kind !== 'block') {
    // Where fields are assigned rather than defined, each becomes a block. Angular's metadata looks the same.
    if (store && (store.isCompiled || (store.receiver === 'this' && mayBeCompiled(context)))) {
      if (!store.assignment.startsWith('this.ɵ')) holdValue(store.value, store.assignment, owner, context);
      return;
    }
    if (isPlumbingBlock(statements)) return;
  }
  const brace = nextToken(context.source, startOf(block) + 'static'.length);
  holdBlock(brace + 1, endOf(block) - 1, owner, context);
}

/** Whether a compiler wrote this file. In one written by hand, a static block is always the user's. */
export function mayBeCompiled({ origins, source }: Context): boolean {
  return origins.hasMap || source.includes('__esModule');
}

function hookCarriedStores(node: Node, owner: Owner, context: Context): void {
  const store = storeOf(node, context);
  if (store?.receiver === 'this') holdValue(store.value, store.assignment, owner, context);
  else eachChild(node, (child) => hookCarriedStores(child, owner, context));
}

/** The name of the first named class inside `node`. */
function carriedName(node: Node | undefined): string | undefined {
  if (node === undefined || (node.type === 'ClassExpression' && node.id)) return node?.id?.name;
  let name: string | undefined;
  eachChild(node, (child) => {
    name ??= carriedName(child);
  });
  return name;
}
