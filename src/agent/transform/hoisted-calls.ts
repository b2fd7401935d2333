// Some of doublecast's calls take effect before the imports of the test file that makes them at its top level.
import type { Context } from './analysis/context';
import { quote } from './output/edits';
import { keyName, lastName, type Node, type NodeOf, stringOf } from './syntax/ast';

/** Gives the hook call that does a call's work early, such as `hold("Trouble")`, if its arguments are literals. */
type Hoist = (call: NodeOf<'CallExpression'>, context: Context) => string | undefined;

const HOISTED: Record<string, Hoist> = { stubStaticInitializer: holdInitializer, stubModuleInitializer: holdModule };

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

/** The value of the only option that a call may have: `null` if it is not given, `undefined` if that cannot be read. */
function soleOption(options: Node | undefined, name: string): Node | null | undefined {
  if (options === undefined) return null;
  if (options.type !== 'ObjectExpression' || options.properties.length > 1) return undefined;
  const [option] = options.properties;
  if (option === undefined) return null;
  return option.type === 'Property' && !option.computed && keyName(option.key) === name ? option.value : undefined;
}

/** The nodes as arguments for a hook, if all are string literals. */
function literals(nodes: readonly (Node | null | undefined)[]): string | undefined {
  const texts = nodes.map((node) => (node ? stringOf(node) : undefined));
  return texts.every((text) => text !== undefined) ? texts.map(quote).join(',') : undefined;
}

function holdInitializer({ arguments: [className, options] }: NodeOf<'CallExpression'>): string | undefined {
  const file = soleOption(options, 'file');
  const args = literals(file === null ? [className] : [className, file]);
  return args && `hold(${args})`;
}

function holdModule({ arguments: [first, options] }: NodeOf<'CallExpression'>, context: Context): string | undefined {
  const [specifier, only] = [literals([first]), soleOption(options, 'only')];
  if (specifier === undefined) return undefined;
  const start = `holdModule(${quote(context.filename)},${specifier}`;
  if (only === null) return `${start})`;
  const names = only?.type === 'ArrayExpression' ? literals(only.elements) : undefined;
  return names ? `${start},[${names}])` : undefined;
}
