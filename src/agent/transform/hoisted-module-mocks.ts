// A `mockModule` at the top level of a file takes effect before that file's imports.
import { type HoistedMock, hoistingSpecifier, hoistingStatement } from '../../modules/registry/hoisted-mocks';
import type { Context } from './analysis/context';
import {
  endOf,
  isFunctionLiteral,
  keyName,
  lastName,
  lastOf,
  type Node,
  type NodeOf,
  rootOf,
  startOf,
  stringOf,
} from './syntax/ast';
import { eachChild } from './syntax/children';

type CallNode = NodeOf<'CallExpression'>;

/** What runs for certain when it stands at the top level, and so does all that it holds. */
const UNCONDITIONAL = new Set<Node['type']>([
  'ExpressionStatement',
  'VariableDeclaration',
  'VariableDeclarator',
  'ExportNamedDeclaration',
  'CallExpression',
  'MemberExpression',
  'ParenthesizedExpression',
  'SequenceExpression',
  'AssignmentExpression',
  'ArrayExpression',
  'ObjectExpression',
  'Property',
]);

function descendants(root: Node, enters: (node: Node) => boolean): Node[] {
  const found = [root];
  if (enters(root)) eachChild(root, (child) => found.push(...descendants(child, enters)));
  return found;
}

/** Tells whether a callee is doublecast's function `name`. Another library, or the project, may have one of its own. */
function calleeTest(name: string, body: readonly Node[], { source }: Context): (callee: Node) => boolean {
  const holders = new Set<string | undefined>();
  const names = new Set<string | undefined>();
  const isHolder = (node: Node): boolean => node.type === 'Identifier' && holders.has(node.name);
  const namesPackage = (node: Node): boolean => /['"`].*doublecast/.test(source.slice(startOf(node), endOf(node)));
  function bind(exported: Node | undefined, local: Node): void {
    if (exported === undefined) holders.add(keyName(local));
    else if (keyName(exported) === name) names.add(keyName(local));
  }
  for (const statement of body) {
    if (statement.type === 'ImportDeclaration' && namesPackage(statement.source)) {
      for (const part of statement.specifiers) bind('imported' in part ? part.imported : undefined, part.local);
    }
    for (const { id, init } of statement.type === 'VariableDeclaration' ? statement.declarations : []) {
      if (!init || !(namesPackage(init) || isHolder(rootOf(init)))) continue;
      if (id.type === 'Identifier') bind(init.type === 'MemberExpression' ? init.property : undefined, id);
      for (const part of id.type === 'ObjectPattern' ? id.properties : []) {
        if (part.type === 'Property') bind(part.key, part.value);
      }
    }
  }
  return (callee) => {
    const inner = lastOf(callee);
    if (inner.type === 'Identifier') return names.has(inner.name);
    return lastName(inner) === name && (isHolder(rootOf(inner)) || namesPackage(inner));
  };
}

function propertiesOf(node: Node | undefined): Map<string, NodeOf<'Property'>> {
  const properties = new Map<string, NodeOf<'Property'>>();
  for (const property of node?.type === 'ObjectExpression' ? node.properties : []) {
    if (property.type !== 'Property' || property.computed) continue;
    const name = keyName(property.key);
    if (name !== undefined) properties.set(name, property);
  }
  return properties;
}

/** The variables that an expression names, and maybe a few more, such as its own parameters. */
function variablesIn(root: Node): string[] {
  const nodes = descendants(root, () => true);
  const keys = new Set<Node>();
  for (const node of nodes) {
    if (node.type === 'MemberExpression' && !node.computed) keys.add(node.property);
    if (node.type === 'Property' && !node.computed && !node.shorthand) keys.add(node.key);
    if (node.type === 'MethodDefinition' && !node.computed && node.key) keys.add(node.key);
  }
  return nodes.flatMap((node) => {
    if (node.type === 'MetaProperty' || node.type === 'ImportExpression') return ['module'];
    return node.type === 'Identifier' && !keys.has(node) ? [node.name] : [];
  });
}

const OF_THE_MODULE = /^(module|exports|require|__filename|__dirname|jest)$/;

/** The text of a property, if it needs nothing of the file and so can be evaluated before the file runs. */
function selfContainedText(property: NodeOf<'Property'>, declared: Set<string>, { source }: Context): string | null {
  const awaits = descendants(property, (node) => !isFunctionLiteral(node)).some(
    ({ type }) => type === 'AwaitExpression',
  );
  // esbuild's `__name(fn, 'name')` is supplied where the text is evaluated.
  const needsFile = variablesIn(property.value).some(
    (name) => name !== '__name' && (declared.has(name) || OF_THE_MODULE.test(name)),
  );
  return awaits || needsFile ? null : source.slice(startOf(property), endOf(property));
}

/** What the file declares at its top level, which tsx puts into a function, and those `candidates` that lie outside that. */
function declaredNames(body: readonly Node[], { scopes }: Context, candidates: string[]): Set<string> {
  const inWrapper = body.flatMap((statement): Node[] => {
    if (statement.type === 'VariableDeclaration') return statement.declarations.map(({ id }) => id);
    return 'id' in statement && statement.id ? [statement.id as Node] : [];
  });
  return new Set([...inWrapper.flatMap(variablesIn), ...candidates.filter((name) => scopes.top.find(name))]);
}

function hoistedMock(call: CallNode, body: readonly Node[], context: Context): HoistedMock[] {
  const [first, given] = call.arguments;
  const specifier = first && stringOf(first);
  if (specifier === undefined) return [];
  const options = propertiesOf(given);
  const values = [...propertiesOf(options.get('exports')?.value)];
  const declared = declaredNames(body, context, variablesIn(call));
  // Where the options cannot be read here, the call itself will find out whether the module had to exist.
  const virtual =
    given !== undefined &&
    (given.type !== 'ObjectExpression' || options.size < given.properties.length || options.has('virtual'));
  const exports = Object.fromEntries(
    values.map(([name, value]) => [name, selfContainedText(value, declared, context)]),
  );
  return [{ specifier, virtual, exports }];
}

/** The calls of doublecast's function `name` that run whenever the file does. */
function topLevelCalls(name: string, body: readonly Node[], context: Context): CallNode[] {
  if (!context.source.includes(name)) return [];
  const isMeant = calleeTest(name, body, context);
  return body
    .flatMap((statement) => descendants(statement, ({ type }) => UNCONDITIONAL.has(type)))
    .filter((node): node is CallNode => node.type === 'CallExpression' && isMeant(node.callee));
}

/** The code for the prologue, to come before all else that loads a module. */
export function hoistModuleMocks(body: readonly Node[], hasImports: boolean, context: Context): string {
  const mocks = topLevelCalls('mockModule', body, context).flatMap((call) => hoistedMock(call, body, context));
  const reloads = topLevelCalls('stubModuleInitializer', body, context).flatMap(
    ({ arguments: [first] }) => (first && stringOf(first)) ?? [],
  );
  if (mocks.length + reloads.length === 0) return '';
  const hoisted = { file: context.filename, mocks, reloads };
  return hasImports ? `import "${hoistingSpecifier(hoisted)}";` : hoistingStatement(hoisted);
}
