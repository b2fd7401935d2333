// Which variable each export comes from. Where the export is a copy, the two are replaced together.
import { DEFAULT_EXPORT, type Outline } from '../../../replace/runtime/top-level';
import type { Context } from '../analysis/context';
import {
  endOf,
  isFunctionLiteral,
  keyName,
  lastName,
  lastOf,
  type Node,
  type NodeOf,
  nextToken,
  startOf,
  stringOf,
  withoutParentheses,
} from '../syntax/ast';
import { partsOf } from '../syntax/shapes';
import { isExportsObject, namesDeclaredBy } from './shapes';
import type { Variables } from './variables';

type Export = Outline['exports'][number];

/** What compilers call the value of `export default`. */
const COMPILED_DEFAULT = /_default\d*$/;

/** `f` in `export default function f() {}`. */
function declaredName({ declaration }: NodeOf<'ExportDefaultDeclaration'>): string | undefined {
  const isDeclaration = declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
  return isDeclaration ? declaration.id?.name : undefined;
}

/**
 * `export default a` has no variable to write, so it becomes `export {v as default}; let v; v = a`.
 * It returns a statement for the module's first line, if it needs one.
 */
export function hookDefaultExport(statements: readonly Node[], variables: Variables, context: Context): string {
  const { edits, source } = context;
  const node = statements.find((statement) => statement.type === 'ExportDefaultDeclaration');
  if (node === undefined || declaredName(node) !== undefined) return '';
  const { declaration } = node;
  variables.set(DEFAULT_EXPORT, undefined);
  if (declaration.type === 'FunctionDeclaration') {
    // It has to stay a declaration, since an import cycle may call it before the module has started.
    let position = startOf(declaration);
    while (source[position] !== '(') position = nextToken(source, position + 1);
    edits.open(position, DEFAULT_EXPORT);
    return `({}).constructor.defineProperty(${DEFAULT_EXPORT},"name",{value:"default"});`;
  }
  const keyword = nextToken(source, startOf(node) + 'export'.length);
  edits.open(keyword, `{${DEFAULT_EXPORT} as`);
  edits.open(keyword + 'default'.length, `};let ${DEFAULT_EXPORT};${DEFAULT_EXPORT}=`).hiddenFrom = 0;
  // A function or a class is named after where it is put.
  const value = withoutParentheses(declaration);
  const end = value.type === 'ClassDeclaration' || endOf(declaration) === endOf(node) ? ';' : '';
  if (isFunctionLiteral(value) || value.type.startsWith('Class'))
    edits.wrap(declaration, '{default:', `}.default${end}`);
  return '';
}

export function exportsOf(statements: readonly Node[], variables: Variables): Export[] {
  return statements.flatMap((statement) => {
    const declared = exportsOfModule(statement);
    if (declared) return declared.map(([name, variable]): Export => [name, variables.has(variable) ? variable : '']);
    return partsOf(statement)
      .flatMap(exportsOfCommonJs)
      .filter(([, variable]) => variables.has(variable));
  });
}

function variableIn(value: Node): string {
  const node = lastOf(value);
  return node.type === 'Identifier' ? node.name : '';
}

function exportsOfModule(node: Node): Export[] | undefined {
  if (node.type === 'ExportAllDeclaration') return [[(node.exported && keyName(node.exported)) ?? '*', '']];
  if (node.type === 'ExportDefaultDeclaration') {
    return [declaredName(node) ?? DEFAULT_EXPORT, variableIn(node.declaration)].map((variable) => [
      'default',
      variable,
    ]);
  }
  if (node.type !== 'ExportNamedDeclaration') return undefined;
  const { declaration, specifiers, source } = node;
  if (!declaration) {
    return specifiers.map(({ exported, local }) => [keyName(exported) ?? '', source ? '' : variableIn(local)]);
  }
  const names =
    declaration.type === 'VariableDeclaration' ? namesDeclaredBy(declaration) : [declaration.id?.name ?? ''];
  return names.map((name) => [name, name]);
}

/** `exports.a = b`, `const b = exports.a = 1`, `module.exports = { a: b }` and `Object.assign(exports, { a: b })`. */
function exportsOfCommonJs(part: Node): Export[] {
  if (part.type === 'CallExpression' && lastName(part.callee) === 'assign') {
    const [target, ...sources] = part.arguments;
    return target && isExportsObject(target) ? sources.flatMap(propertiesOf) : [];
  }
  const targets: Node[] = part.type === 'VariableDeclarator' ? [part.id] : [];
  let value = part.type === 'VariableDeclarator' ? (part.init ?? part) : part;
  for (; value.type === 'AssignmentExpression' && value.operator === '='; value = withoutParentheses(value.right)) {
    targets.push(value.left);
  }
  if (targets.some(isExportsObject)) return propertiesOf(value);

  const assigned = targets.map(variableIn).filter(Boolean);
  if (assigned.some((variable) => COMPILED_DEFAULT.test(variable))) {
    return [...assigned, variableIn(value)].map((variable) => ['default', variable]);
  }
  // In `const a = exports.a = b`, the export is `a`, whatever it started from.
  const variables = assigned.length > 0 ? assigned : [variableIn(value)];
  return targets.flatMap((target) => {
    if (target.type !== 'MemberExpression' || !isExportsObject(target.object)) return [];
    const name = target.computed ? stringOf(target.property) : keyName(target.property);
    return name === undefined ? [] : variables.map((variable): Export => [name, variable]);
  });
}

function propertiesOf(value: Node): Export[] {
  const node = lastOf(value);
  const isFrozen = node.type === 'CallExpression' && /^(freeze|seal)$/.test(lastName(node.callee) ?? '');
  if (isFrozen) return node.arguments.flatMap(propertiesOf);
  if (node.type !== 'ObjectExpression') return [];
  return node.properties.flatMap((property): Export[] =>
    property.type === 'Property' && !property.computed
      ? [[keyName(property.key) ?? '', variableIn(property.value)]]
      : [],
  );
}

export function importsOf(statements: readonly Node[]): Outline['imports'] {
  return statements.flatMap((node) => {
    if (node.type !== 'ImportDeclaration') return [];
    return node.specifiers.flatMap((specifier) => {
      if (specifier.type === 'ImportDefaultSpecifier') return [];
      const name = specifier.type === 'ImportSpecifier' ? (keyName(specifier.imported) ?? '') : '*';
      return [[name, String(node.source.value), specifier.local.name] as const];
    });
  });
}
