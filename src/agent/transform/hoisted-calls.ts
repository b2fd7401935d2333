// Some of doublecast's calls take effect before the imports of the test file that makes them at its top level.
import type { Context } from './analysis/context';
import { quote } from './output/edits';
import { keyName, lastName, type Node, type NodeOf, stringOf } from './syntax/ast';

/** Gives the hook call that does a call's work early, such as `hold("Trouble")`, if its arguments are literals. */
type Hoist = (call: NodeOf<'CallExpression'>, context: Context) => string | undefined;

const HOISTED: Record<string, Hoist> = { stubStaticInitializer: holdInitializer };

/** The hook calls for the prologue, in the order of the file. */
export function hoistedCalls(body: readonly Node[], context: Context): string[] {
  const hoists = new Map<string | undefined, Hoist>(Object.entries(HOISTED));
  function rename(exported: Node, local: Node): void {
    const hoist = hoists.get(keyName(exported));
    if (hoist && local.type === 'Identifier') hoists.set(local.name, hoist);
  }
  for (const node of body.flatMap(bindingParts)) {
    if (node.type === 'ImportSpecifier') rename(node.imported, node.local);
    if (node.type === 'Property') rename(node.key, node.value);
  }
  return body.flatMap((node) => {
    if (node.type !== 'ExpressionStatement' || node.expression.type !== 'CallExpression') return [];
    return hoists.get(lastName(node.expression.callee))?.(node.expression, context) ?? [];
  });
}

function bindingParts(statement: Node): Node[] {
  if (statement.type === 'ImportDeclaration') return statement.specifiers;
  if (statement.type !== 'VariableDeclaration') return [];
  return statement.declarations.flatMap(({ id }): Node[] => (id.type === 'ObjectPattern' ? id.properties : []));
}

function holdInitializer({ arguments: [first, options] }: NodeOf<'CallExpression'>): string | undefined {
  const className = first && stringOf(first);
  if (className === undefined) return undefined;
  if (options === undefined || (options.type === 'ObjectExpression' && options.properties.length === 0))
    return `hold(${quote(className)})`;
  if (options.type !== 'ObjectExpression' || options.properties.length > 1) return undefined;
  const [option] = options.properties;
  const isFile = option.type === 'Property' && !option.computed && keyName(option.key) === 'file';
  const file = isFile ? stringOf(option.value) : undefined;
  return file === undefined ? undefined : `hold(${quote(className)},${quote(file)})`;
}
