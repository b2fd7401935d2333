// Each top-level statement that only acts is put in a function, which a hook runs or holds back.
import { HOOKS } from '../../../replace/runtime/marks';
import { type Outline, STEP } from '../../../replace/runtime/top-level';
import type { Context } from '../analysis/context';
import { namesImport } from '../analysis/references';
import type { LexicalScope } from '../analysis/scope';
import { type Definition, definitionOf } from '../initializers/lowered-classes';
import { endOf, type Node, rootOf, startOf } from '../syntax/ast';
import { eachChild } from '../syntax/children';
import { isCounter } from '../syntax/shapes';
import { acts, defines, immediateFunction, isAwaiting } from './acting';
import { callsMadeBy, writtenName } from './call-names';
import { TOP } from './copies';
import { enumFilledBy, nodesIn, varsIn } from './shapes';

/** Nobody holds back the statements of a test file, so it is spared the functions round them. */
export function isTestFile(statements: readonly Node[], context: Context): boolean {
  return statements.some((node) => {
    if (node.type !== 'ExpressionStatement' || node.expression.type !== 'CallExpression') return false;
    const { callee, arguments: args } = node.expression;
    if (args.length < 2) return false;
    const [name] = writtenName(callee, context).split('.');
    return /^(describe|it|test|suite)$/.test(name) && (!context.scope.find(name) || namesImport(name, context));
  });
}

export function hookStatements(statements: readonly Node[], context: Context): Outline['statements'] {
  const hooked: Outline['statements'][number][] = [];

  /** In a function, its `var` would be its own. That is harmless where others name it only in loops that declare it too. */
  function sharesVariable(statement: Node, siblings: readonly Node[]): boolean {
    const redeclares = (other: Node, name: string): boolean => /^For/.test(other.type) && varsIn(other).includes(name);
    const isOther = (node: Node): boolean => startOf(node) > startOf(statement) || endOf(node) < endOf(statement);
    return varsIn(statement).some(
      (name) =>
        siblings !== statements ||
        statements.some((other) => isOther(other) && !redeclares(other, name) && mentions(other, name, context)),
    );
  }

  function hookList(list: readonly Node[]): void {
    let lastClass: Definition | undefined;
    list.forEach((statement, index) => {
      lastClass = definitionOf(statement, list, context) ?? lastClass;
      if (!statement.type.endsWith('Statement') || !acts(statement)) return;
      // Below ES2022 a static block becomes statements after its class. They belong to the class.
      if (lastClass && context.origins.memberOf(statement, lastClass)) return;
      if (defines(statement) || sharesVariable(statement, list) || (list !== statements && breaks(statement))) {
        for (const inner of listsIn(statement)) hookList(inner);
        return;
      }
      // A statement that is held back must not count as covered.
      const previous: Node | undefined = list[index - 1];
      let start = startOf(previous && isCounter(previous) ? previous : statement);
      // `assert(x)` reads its own text by column, so its line gets nothing in front.
      if (previous && isAssertion(statement, context)) start = Math.min(start, endOf(previous));
      const awaits = nodesIn(statement).some(isAwaiting);
      enclose(start, statement, hooked.length, awaits, context);
      hooked.push({ calls: callsMadeBy(statement, context), awaits });
    });
  }

  hookList(statements);
  return hooked;
}

/** Whether the top-level variable `name` occurs in `node`. */
function mentions(node: Node, name: string, context: Context, outer: LexicalScope = context.scope): boolean {
  const scope = context.scopes.of.get(node) ?? outer;
  let found = node.type === 'Identifier' && node.name === name && scope.find(name) === context.scope.find(name);
  eachChild(node, (child) => {
    found ||= mentions(child, name, context, scope);
  });
  return found;
}

function isAssertion(statement: Node, { scope }: Context): boolean {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'CallExpression') return false;
  const root = rootOf(statement.expression.callee);
  return root.type === 'Identifier' && scope.find(root.name)?.kind === 'assert';
}

/** Whether it may leave the `switch` that it is in. */
function breaks(statement: Node): boolean {
  if (/^(For|While|DoWhile|Switch)/.test(statement.type)) return false;
  return nodesIn(statement).some((node) => node.type === 'BreakStatement');
}

/**
 * The statements inside one that has to run, as in `if (require.main === module) main(); else module.exports = app`.
 * A loop stays whole, since it may never end without a part of its body.
 */
function listsIn(node: Node): (readonly Node[])[] {
  switch (node.type) {
    case 'BlockStatement':
      return [node.body];
    case 'IfStatement':
      return node.alternate ? [[node.consequent], [node.alternate]] : [[node.consequent]];
    case 'TryStatement':
      return [node.block, node.handler?.body, node.finalizer].flatMap((block) => (block ? [block.body] : []));
    case 'SwitchStatement':
      return node.cases.map(({ consequent }) => consequent);
    case 'ExpressionStatement': {
      const body = enumFilledBy(node.expression) === undefined ? immediateFunction(node.expression)?.body : undefined;
      return body?.type === 'BlockStatement' ? [body.body] : [];
    }
    default:
      return [];
  }
}

function enclose(start: number, statement: Node, index: number, awaits: boolean, { edits }: Context): void {
  function wrap(from: number, to: number, before: string, after: string): void {
    edits.open(from, before).hiddenFrom = 0;
    edits.close(to, after).hiddenFrom = 0;
  }
  const opening = `${HOOKS}.statement({${STEP}:`;
  const closing = `}}.${STEP},${TOP},${index})()`;
  const separator = start < startOf(statement) ? ';' : '';
  const awaited = soleAwaited(statement);
  if (awaited) wrap(startOf(awaited), endOf(awaited), `${opening}()=>{return `, closing);
  else if (!awaits) wrap(start, endOf(statement), `${separator}${opening}()=>{`, `${closing};`);
  else {
    // The module must not pause where the statement never reached its `await`.
    const [busy, promise] = [`${HOOKS}$busy`, `${HOOKS}$promise`];
    const before = `${separator}{let ${busy};const ${promise}=${opening}async()=>{${busy}=true;`;
    wrap(start, endOf(statement), before, `;${busy}=false${closing};if(${busy})await ${promise}}`);
  }
}

/** `connect()` in `await connect()`. Holding back only that leaves the module's own `await`, and so its exact timing. */
function soleAwaited(statement: Node): Node | undefined {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AwaitExpression') return undefined;
  const { argument } = statement.expression;
  return nodesIn(argument).some(isAwaiting) ? undefined : argument;
}
