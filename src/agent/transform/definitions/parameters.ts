import type { Context } from '../analysis/context';
import { endOf, type FunctionNode, lastName, type Node, nextToken, startOf } from '../syntax/ast';
import { isInert } from '../syntax/shapes';
import type { Guard } from './guard';

const REST = '__dc$rest';

function hasUseStrict(node: Node): boolean {
  const block = 'params' in node ? node.body : node;
  if (block?.type !== 'BlockStatement' && block?.type !== 'Program') return false;
  return block.body.some((statement) => 'directive' in statement && statement.directive === 'use strict');
}

function isStrict(node: FunctionNode, { isModule, ancestors }: Context): boolean {
  return isModule || [...ancestors, node].some((outer) => outer.type === 'ClassBody' || hasUseStrict(outer));
}

/** Adds a rest parameter, which leaves the function's `length` as it was. */
function addRest(node: FunctionNode, { source, edits }: Context): void {
  const last = node.params.at(-1);
  if (last === undefined) {
    const name = node.type === 'ArrowFunctionExpression' ? undefined : node.id;
    let at = name ? endOf(name) : startOf(node);
    while (source[at] !== '(') at = nextToken(source, at + 1);
    edits.close(at + 1, `...${REST}`);
    return;
  }
  const next = nextToken(source, endOf(last));
  if (source[next] === ',') edits.close(next + 1, `...${REST}`);
  else if (source[next] === ')') edits.close(endOf(last), `,...${REST}`);
  else {
    edits.openParameters(startOf(last));
    edits.close(endOf(last), `,...${REST})`);
  }
}

/** What `divert` is given so that it knows the arguments of the call. An arrow function that destructures has lost them. */
export function exposeArguments(node: FunctionNode, isAccessor: boolean, context: Context): string | undefined {
  const targets = node.params.map((one): Node => (one.type === 'AssignmentPattern' ? one.left : one));
  const names = targets.map((one) => lastName(one.type === 'RestElement' ? one.argument : one));
  const arePlain = node.params.every(({ type }) => type === 'Identifier') && new Set(names).size === names.length;
  if (isAccessor && arePlain) return `[${names}]`;

  if (node.type !== 'ArrowFunctionExpression') {
    // In sloppy code, `arguments` would tie the parameters to itself, which makes every use of them slow.
    const isTied = context.scopes.readingArguments.has(node) || context.scopes.hasEval;
    if (!arePlain || isTied || isStrict(node, context)) return 'arguments';
  }
  // A function that says 'use strict' may have no rest parameter.
  if (names.includes(undefined) || hasUseStrict(node)) return undefined;
  if (targets.at(-1)?.type === 'RestElement') return `[${names.slice(0, -1)}],${names.at(-1)}`;
  addRest(node, context);
  return `[${names}],${REST}`;
}

/** Default values run before the body. They are real code, and in an arrow function they would pass for arguments. */
export function skipDefaults(node: FunctionNode, guard: Guard, about: string): void {
  function visit(pattern: Node | null, isArgument: boolean): void {
    if (pattern?.type === 'AssignmentPattern' && pattern.right) {
      const name = lastName(pattern.left);
      const isSkipped = !isInert(pattern.right) || (isArgument && name !== undefined);
      if (isSkipped) guard.skipDefault(pattern.right, name, about);
      visit(pattern.left, false);
    } else if (pattern?.type === 'ArrayPattern') for (const element of pattern.elements) visit(element, false);
    else if (pattern?.type === 'ObjectPattern') for (const property of pattern.properties) visit(property, false);
    else if (pattern?.type === 'Property') visit(pattern.value, false);
  }
  for (const parameter of node.params) visit(parameter, node.type === 'ArrowFunctionExpression');
}
