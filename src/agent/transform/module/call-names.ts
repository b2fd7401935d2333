// The names by which `only: ['app.listen']` picks a statement: those that the user wrote, whatever a compiler made of them.
import type { Context } from '../analysis/context';
import { namesImport } from '../analysis/references';
import { calleeOf, isCall, lastName, lastOf, type Node, startOf } from '../syntax/ast';
import { HELPER, nodesIn } from './shapes';

/** The variable in which tsc, Babel, swc or esbuild keeps an imported module. */
const COMPILED_IMPORT = /^(_|import_).|_\d+$/;

/** Calls whose callbacks go on with the work of the statement, unlike the handler in `app.get('/', handler)`. */
const CONTINUING =
  /^(then|catch|finally|forEach|call|nextTick|set(Timeout|Immediate)|__awaiter|__generator|__async|_async_?[tT]o_?[gG]enerator\d*|_ts_generator|[mw])$/;

function continuesInItsFunctions(node: Node): boolean {
  if (node.type === 'MemberExpression') return lastName(node) === 'call';
  if (node.type !== 'CallExpression') return false;
  const name = lastName(node.callee);
  return name === undefined || CONTINUING.test(name);
}

export function callsMadeBy(statement: Node, context: Context): string[] {
  const nodes = nodesIn(statement, continuesInItsFunctions);
  // Below ES2020, `a.b?.c()` becomes `(_a = a.b) == null ? void 0 : _a.c()`.
  const temporaries = new Map(
    nodes.flatMap((node) => {
      if (node.type !== 'AssignmentExpression' || node.left.type !== 'Identifier') return [];
      return node.left.name.startsWith('_') ? [[node.left.name, writtenName(node.right, context)]] : [];
    }),
  );
  const spelledOut = (name: string): string => name.replace(/^[^.]+/, (first) => temporaries.get(first) || first);
  const callees = nodes.flatMap((node) => {
    if (node.type === 'NewExpression') return [node.callee];
    return isCall(node) ? [calleeOf(node)] : [];
  });
  const names = callees
    .sort((a, b) => startOf(a) - startOf(b))
    .map((callee) => spelledOut(writtenName(callee, context)));
  // `main.call(null)` counts as a call of `main` too.
  const called = names.flatMap((name) => [name, name.replace(/\.(call|apply)$/, '')]);
  return [...new Set(called)].filter((name) => name !== '' && !HELPER.test(name));
}

/** `app.listen` for `app_1.default.listen`, and `listen` for `createServer(app).listen`. */
export function writtenName(callee: Node, context: Context): string {
  const node = lastOf(callee);
  if (node.type === 'ChainExpression') return writtenName(node.expression, context);
  const name = lastName(node) ?? '';
  if (node.type !== 'MemberExpression' || name === '') return name;
  const { object } = node;
  if (object.type === 'Identifier' && object.name === 'exports') return name;
  if (object.type === 'Identifier' && COMPILED_IMPORT.test(object.name) && namesImport(object.name, context)) {
    const written = context.origins.nameAt(startOf(node));
    if (written !== undefined && written !== object.name) return written;
  }
  const holder = writtenName(object, context);
  return holder === '' ? name : `${holder}.${name}`;
}
