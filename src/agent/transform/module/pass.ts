import { HOOKS } from '../../../replace/runtime/marks';
import type { Outline } from '../../../replace/runtime/top-level';
import type { Context } from '../analysis/context';
import type { Scope } from '../analysis/scope';
import { quote } from '../output/edits';
import { endOf, type Node, type NodeOf, startOf } from '../syntax/ast';
import { defines, immediateFunction } from './acting';
import { hookCopies, TOP } from './copies';
import { exportsOf, hookDefaultExport, importsOf } from './exports';
import { hookStatements, isTestFile } from './statements';
import { accessorsFunction, unlockConstants, variablesOf } from './variables';

/** Plain, compiled as in `(0, doublecast_1.replace)(…)`, or from a namespace; but not the method of strings. */
const NAMES_REPLACE = /\binternals\b|(?<!\.)\breplace\b|\.replace\)|\b(doublecast|dc)\.replace\b/;

/**
 * Lets a test reach a module's top-level variables, and hold back its statements. It runs before the other rules, so its
 * wrappers end up outermost. What it returns runs after them, for the wrappers that must be innermost.
 */
export function hookTopLevel(body: readonly Node[], context: Context): () => void {
  const statements = body.filter((node) => node.type !== 'ExpressionStatement' || node.directive === undefined);
  if (statements.length === 0) return () => {};
  const wrapped = wrappedBody(statements, context);
  if (wrapped) return hookTopLevel(wrapped.body, { ...context, scope: context.scopes.of.get(wrapped) as Scope });

  const { edits, filename, isModule, scope, source } = context;
  const registration = edits.open(startOf(statements[0]), '');
  if (!isModule) edits.close(endOf(statements[statements.length - 1]), `;${HOOKS}.exported(${TOP});`).hiddenFrom = 0;

  const isTest = isTestFile(statements, context);
  const held = isTest ? [] : hookStatements(statements, context);
  const variables = variablesOf(statements, context);
  const finish = unlockConstants(statements, variables, context);
  const naming = hookDefaultExport(statements, variables, context);
  const outline: Outline = {
    variables: [...variables.keys()],
    fixed: [...variables].flatMap(([name, fixed]) => (fixed ? [[name, fixed] as const] : [])),
    exports: exportsOf(statements, variables),
    imports: importsOf(statements),
    ...hookCopies(statements, context),
    statements: held,
    isModule,
    isTest,
  };

  const ifDeclared = (name: string): string => `[typeof ${name},()=>${name}]`;
  const args = [quote(filename), quote(JSON.stringify(outline)), accessorsFunction(variables, outline, TOP)];
  args.push(ifDeclared('__vite_ssr_exports__'));
  if (!isModule && !scope.find('module')) args.push(ifDeclared('module'));
  const notice = source.includes('doublecast') && NAMES_REPLACE.test(source) ? `${HOOKS}.usesReplace();` : '';
  Object.assign(registration, {
    text: `;const ${TOP}=${HOOKS}.topLevel(${args.join(',')});${naming}${notice}`,
    hiddenFrom: 0,
  });
  return finish;
}

/** The real top level of a file that is all in `(function () { … exports.a = a; }).call(this)`. */
function wrappedBody([statement, ...others]: readonly Node[], context: Context): NodeOf<'BlockStatement'> | undefined {
  if (others.length > 0 || context.isModule || statement.type !== 'ExpressionStatement') return undefined;
  const wrapper = immediateFunction(statement.expression);
  // One with a name may call itself, and one with parameters may be a UMD header or hide `module`.
  const isPlain = wrapper?.params.length === 0 && !('id' in wrapper && wrapper.id);
  return isPlain && wrapper.body?.type === 'BlockStatement' && defines(statement) ? wrapper.body : undefined;
}
