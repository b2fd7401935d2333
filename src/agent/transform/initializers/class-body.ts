import type { Context } from '../analysis/context';
import { type ClassNode, endOf, type NodeOf, nextToken, startOf } from '../syntax/ast';
import { assignedNames, knownAs } from '../syntax/class-names';
import { isCounter, isPlumbingBlock } from '../syntax/shapes';
import { isCarrier } from './carrier';
import { holdBlock, holdField, holdValue, type Owner } from './holding';
import { storeOf } from './stores';

/** Hooks the static blocks and computed static fields that are still in a class's body. */
export function hookClassBody(node: ClassNode, context: Context): void {
  const owner = { node, reference: 'this', names: knownAs([node.id?.name, ...assignedNames(context.ancestors)]) };
  if (owner.names.length === 0 || isCarrier(node)) return;

  for (const member of node.body.body) {
    if (member.type === 'StaticBlock') hookStaticBlock(member, owner, context);
    else if ((member.type === 'PropertyDefinition' || member.type === 'AccessorProperty') && member.static) {
      holdField(member, owner, context);
    }
  }
}

function hookStaticBlock(block: NodeOf<'StaticBlock'>, owner: Owner, context: Context): void {
  const statements = block.body.filter((statement) => !isCounter(statement));
  if (statements.length === 0) return;
  const [first] = statements;
  const isOneExpression = statements.length === 1 && first.type === 'ExpressionStatement';
  const store = isOneExpression ? storeOf(first.expression, context) : undefined;

  if (context.origins.memberOf(block, owner)?.kind !== 'block') {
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
