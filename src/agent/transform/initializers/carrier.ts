// With a standard decorator on a class, Babel and swc move its static fields and blocks to a carrier:
// `new (class extends _identity { … })()`, whose constructor returns the decorated class.

import type { Context } from '../analysis/context';
import { lastName, type Node, type NodeOf, withoutParentheses } from '../syntax/ast';
import { eachChild } from '../syntax/children';
import { knownAs } from '../syntax/class-names';
import { bodyOfImmediateCall, partsOf } from '../syntax/shapes';
import { holdField, holdFormerBlock, holdValue, type Owner } from './holding';
import { storeOf } from './stores';

const isIdentity = (node: Node | null | undefined): boolean => !!node && /^_identity\d*$/.test(lastName(node) ?? '');

export function isCarrier(node: Node): boolean {
  if (node.type === 'CallExpression') return isIdentity(node.arguments[0]) && bodyOfImmediateCall(node) !== undefined;
  return node.type === 'ClassExpression' && isIdentity(node.superClass);
}

function carrierIn(expression: Node): Node | undefined {
  const node = withoutParentheses(expression);
  if (node.type === 'AssignmentExpression') return carrierIn(node.right);
  if (node.type === 'SequenceExpression') return node.expressions.map(carrierIn).find(Boolean);
  return isCarrier(node) ? node : undefined;
}

/** The name of the first class in `node`, other than the carrier. For ES5, it is a function. */
function carriedName(node: Node): string | undefined {
  const isNamed =
    node.type === 'ClassExpression' || node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression';
  let name = isNamed && !/^_class\d*$/.test(node.id?.name ?? '') ? node.id?.name : undefined;
  eachChild(node, (child) => {
    name ??= carriedName(child);
  });
  return name;
}

export function hookCarrier({ callee }: NodeOf<'NewExpression'>, context: Context): void {
  const carrier = carrierIn(callee);
  const names = knownAs([carrier && carriedName(callee)]);
  if (carrier === undefined || names.length === 0) return;

  if (carrier.type === 'ClassExpression') {
    const owner = { node: callee, reference: 'this', names };
    for (const member of carrier.body.body) {
      if (member.type === 'PropertyDefinition' && !member.static) holdField(member, owner, context);
      else if (member.type === 'MethodDefinition' && member.kind === 'constructor')
        hookConstructor(member.value, owner, context);
    }
    return;
  }
  const lowered = bodyOfImmediateCall(carrier)?.find((statement) => statement.type === 'FunctionDeclaration');
  const self = lowered?.body?.body.find((statement) => statement.type === 'ReturnStatement')?.argument;
  if (lowered && self?.type === 'Identifier')
    hookConstructor(lowered, { node: callee, reference: self.name, names }, context);
}

function hookConstructor(
  { body }: NodeOf<'FunctionExpression' | 'FunctionDeclaration'>,
  owner: Owner,
  context: Context,
): void {
  for (const part of body?.body.flatMap(partsOf) ?? []) {
    const store = storeOf(part, context);
    if (store) holdValue(store.value, store.assignment, owner, context);
    else if (bodyOfImmediateCall(part)) holdFormerBlock(part, owner, context);
  }
}
