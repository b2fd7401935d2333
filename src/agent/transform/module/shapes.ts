// The forms that top-level code takes, written by hand or by tsc, esbuild, Babel, swc and Istanbul.
import { eachBoundName } from '../analysis/bindings';
import { isFunctionLiteral, lastName, lastOf, type Node, type NodeOf, rootOf, withoutParentheses } from '../syntax/ast';
import { eachChild } from '../syntax/children';
import { bodyOfImmediateCall } from '../syntax/shapes';

/** What compilers declare or call at the top level for their own ends. */
export const HELPER = new RegExp(
  '^(__(export(Star)?|reExport|createBinding|setModuleDefault|import(Star|Default)|to(ESM|CommonJS)|copyProps|extends|' +
    'def(Normal)?Prop|get(OwnProp(Desc|Names)|ProtoOf)|hasOwnProp|name|awaiter|generator|decorate\\w*|metadata|publicField|' +
    'private(Add|Set)|callDispose|disposeResources|vite_ssr_\\w+)|' +
    '_(export(_star|Names)?|interop_?[rR]equire\\w+|define_?[pP]roperty|(ts_)?decorate|ts_dispose_resources|inherits(Loose)?|' +
    'class_?[pP]rivate\\w+|async_?[tT]o_?[gG]enerator)|cov_[a-z\\d]+)\\d?$',
);

/** The declaration in `export const a = 1`, or else the statement itself. */
export function declarationOf(statement: Node): Node {
  const isExport = statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  return (isExport && statement.declaration) || statement;
}

/** `root` and what is in it, short of the inside of functions and classes, but for the functions that `enters` picks. */
export function nodesIn(root: Node, enters: (parent: Node) => boolean = () => false): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    if (node.type === 'ClassBody' || node.type === 'FunctionDeclaration') continue;
    const add = (child: Node): void => {
      const inner = withoutParentheses(child);
      if (!isFunctionLiteral(inner) || enters(node)) nodes.push(inner);
    };
    eachChild(node, add);
  }
  return nodes;
}

export function namesDeclaredBy({ declarations }: NodeOf<'VariableDeclaration'>): string[] {
  const names: string[] = [];
  for (const { id } of declarations) eachBoundName(id, (name) => names.push(name));
  return names;
}

/** The names that `var` declares in this statement, for the code round it. */
export function varsIn(statement: Node): string[] {
  if (statement.type === 'ExpressionStatement' || !statement.type.endsWith('Statement')) return [];
  return nodesIn(statement).flatMap((node) =>
    node.type === 'VariableDeclaration' && node.kind === 'var' ? namesDeclaredBy(node) : [],
  );
}

/** `exports` or `module.exports`. */
export function isExportsObject(node: Node): boolean {
  if (node.type === 'Identifier') return node.name === 'exports';
  return node.type === 'MemberExpression' && lastName(node) === 'exports' && lastName(node.object) === 'module';
}

/** The exports, or anything in them. */
export function isInExports(node: Node): boolean {
  return isExportsObject(node) || (node.type === 'MemberExpression' && isInExports(node.object));
}

/** `E` for `(function (E) { … })(E || (E = {}))` and its like, which is what a TypeScript enum or namespace becomes. */
export function enumFilledBy(node: Node): string | undefined {
  const call = lastOf(node);
  if (call.type === 'AssignmentExpression') return enumFilledBy(call.right);
  if (call.type !== 'CallExpression' || call.arguments.length !== 1 || !bodyOfImmediateCall(call)) return undefined;
  const [argument] = call.arguments;
  // swc gives a new enum a bare object, and names it only by the parameter.
  const isBare = argument.type === 'ObjectExpression' && argument.properties.length === 0;
  if (isBare) return lastName((withoutParentheses(call.callee) as NodeOf<'FunctionExpression'>).params[0] ?? call);
  const choice = argument.type === 'AssignmentExpression' ? argument.right : argument;
  if (choice.type !== 'LogicalExpression' || rootOf(choice.left).type !== 'Identifier') return undefined;
  let fallback = withoutParentheses(choice.right);
  while (fallback.type === 'AssignmentExpression') fallback = fallback.right;
  return fallback.type === 'ObjectExpression' && fallback.properties.length === 0 ? lastName(choice.left) : undefined;
}
