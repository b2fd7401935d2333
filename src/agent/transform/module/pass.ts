import { HOOKS } from '../../../replace/runtime/marks';
import type { Outline } from '../../../replace/runtime/top-level';
import type { Context } from '../analysis/context';
import type { LexicalScope } from '../analysis/scope';
import { quote } from '../output/edits';
import { endOf, isFunctionLiteral, type Node, type NodeOf, startOf, withoutParentheses } from '../syntax/ast';
import { defines, immediateFunction } from './acting';
import { hookCopies, TOP } from './copies';
import { exportsOf, hookDefaultExport, importsOf } from './exports';
import { nodesIn } from './shapes';
import { hookStatements, isTestFile } from './statements';
import { accessorsFunction, unlockConstants, variablesOf } from './variables';

/** Plain, compiled as in `(0, doublecast_1.replace)(…)`, or from a namespace; but not the method of strings. */
const NAMES_REPLACE = /\binternals\b|(?<!\.)\breplace\b|\.replace\)|\b(doublecast|dc)\.replace\b/;

/**
 * Lets a test reach a module's top-level variables, and hold back its statements. It runs before the other rules, so its
 * wrappers end up outermost. What it returns runs after them, for the wrappers that must be innermost.
 */
export function hookTopLevel(body: readonly Node[], context: Context): () => void {
  const statements = body.filter((node) => node.type !== 'EmptyStatement' && !('directive' in node && node.directive));
  if (statements.length === 0) return () => {};
  const wrapped = wrappedBody(statements, context);
  if (wrapped) return hookTopLevel(wrapped.body, { ...context, scope: context.scopes.of.get(wrapped) as LexicalScope });

  const { edits, filename, isModule, scope, source } = context;
  const registration = edits.open(startOf(statements[0]), '');
  const last = statements[statements.length - 1];
  if (!isModule && last.type !== 'ReturnStatement')
    edits.close(endOf(last), `;${HOOKS}.exported(${TOP});`).hiddenFrom = 0;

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

/** The real top level of a file that is all in `(function () { … exports.a = a; }).call(this)`, or in a UMD factory. */
function wrappedBody([statement, ...others]: readonly Node[], context: Context): NodeOf<'BlockStatement'> | undefined {
  if (others.length > 0 || context.isModule || statement.type !== 'ExpressionStatement') return undefined;
  const called = immediateFunction(statement.expression);
  if (called === undefined || !defines(statement)) return undefined;
  const call = nodesIn(statement).find((node) => node.type === 'CallExpression');
  const wrapper = call?.arguments.map(withoutParentheses).findLast(isFunctionLiteral) ?? called;
  // One with a name may call itself, and one that hides `module` could not be found by its exports.
  if (('id' in wrapper && wrapper.id) || wrapper.body?.type !== 'BlockStatement') return undefined;
  return context.scopes.of.get(wrapper.body)?.find('module') ? undefined : wrapper.body;
}
