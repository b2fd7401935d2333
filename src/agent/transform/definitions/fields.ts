// Finds the fields that a class initializes with a literal, as in `isAdmin = false`. A mock must not take them for methods.
import type { Context } from '../analysis/context';
import { storeOf } from '../initializers/stores';
import { type ClassNode, type FunctionNode, keyName, lastOf, type Node } from '../syntax/ast';
import { partsOf } from '../syntax/shapes';

function isLiteral(value: Node | null | undefined): boolean {
  const node = value && lastOf(value);
  if (node?.type === 'UnaryExpression') return node.operator !== 'void' && isLiteral(node.argument);
  return node?.type === 'TemplateLiteral' || (node?.type === 'Literal' && !('regex' in node));
}

/** What a constructor stores in `this` itself. Below ES2022, that is where compilers put the fields. */
function storedBy({ body }: FunctionNode, context: Context): [key: string | undefined, value: Node][] {
  return (body?.type === 'BlockStatement' ? body.body : []).flatMap(partsOf).flatMap((part) => {
    const store = storeOf(part, context);
    const isOwn = /^(_?this\d*|_assert\w+\(_this\d*\))$/.test(store?.receiver ?? '');
    return store && isOwn ? [[store.key, store.value]] : [];
  });
}

export function literalFieldsOf(node: ClassNode | FunctionNode, context: Context): string[] {
  const values = new Map<string | undefined, Node | null>('params' in node ? storedBy(node, context) : []);
  const members = 'params' in node ? [] : node.body.body;
  for (const member of members) {
    const isPublicField = member.type === 'PropertyDefinition' && member.key.type !== 'PrivateIdentifier';
    if (isPublicField && !member.static && !member.computed) values.set(keyName(member.key), member.value);
  }
  // The constructor has the last word: in `send = null; constructor(send) { this.send = send; }` it is a function.
  for (const member of members) {
    if (member.type !== 'MethodDefinition' || member.kind !== 'constructor') continue;
    for (const [key, value] of storedBy(member.value, context)) values.set(key, value);
  }
  return [...values].flatMap(([key, value]) => (key && /^[\w$]+$/.test(key) && isLiteral(value) ? [key] : []));
}
