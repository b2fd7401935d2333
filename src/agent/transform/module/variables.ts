// A test can give a top-level variable another value. So a `const` becomes a `let`, and assigning to it is made to throw.
import { HOOKS } from '../../../replace/runtime/marks';
import { CONSTANT, type Fixed, type Outline } from '../../../replace/runtime/top-level';
import type { Context } from '../analysis/context';
import type { LexicalScope } from '../analysis/scope';
import { endOf, type Node, type NodeOf, startOf, withoutParentheses } from '../syntax/ast';
import { eachChild } from '../syntax/children';
import { partsOf } from '../syntax/shapes';
import { declarationOf, enumFilledBy, HELPER, namesDeclaredBy, varsIn } from './shapes';

/** By name. The value says why the variable cannot be written, if it cannot. */
export type Variables = Map<string, Fixed | undefined>;

export function variablesOf(statements: readonly Node[], { filename }: Context): Variables {
  const variables: Variables = new Map();
  for (const node of statements.map(declarationOf)) {
    const add = (name: string, fixed?: Fixed): unknown =>
      (name.startsWith('__') && HELPER.test(name)) || variables.set(name, fixed);
    if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration') {
      if (node.id) add(node.id.name);
    } else if (node.type === 'VariableDeclaration') {
      const fixed = node.kind.endsWith('using') ? 'using' : undefined;
      for (const name of namesDeclaredBy(node)) add(name, fixed);
    } else for (const name of varsIn(node)) add(name);
  }
  if (!/\.[cm]?tsx?$/.test(filename)) return variables;
  for (const part of statements.map(declarationOf).flatMap(partsOf)) {
    const name = enumFilledBy(part.type === 'VariableDeclarator' ? (part.init ?? part) : part);
    if (name !== undefined && variables.has(name)) variables.set(name, 'enum');
  }
  return variables;
}

/**
 * The text of the function that gives a getter and a setter for each variable. It has no branches, which coverage tools
 * would count. It names `keeper`, so that whatever keeps the module's variables alive keeps that too.
 */
export function accessorsFunction(variables: Variables, { imports }: Outline, keeper: string): string {
  const accessors = [
    ...[...variables].map(([name, fixed]) => `[()=>${name}${fixed ? '' : `,(${HOOKS}$v)=>${name}=${HOOKS}$v`}]`),
    ...imports.map(([, , local]) => `[()=>${local}]`),
  ];
  return `()=>{${keeper};return[${accessors.join(',')}]}`;
}

interface Target {
  readonly node: NodeOf<'Identifier'>;
  /** As in `({ limit } = options)`. */
  readonly isShorthand: boolean;
  readonly insideWith: boolean;
}

/** Turns `const a` into `const{}=0;let a`. What it returns guards the places that assign to one. */
export function unlockConstants(statements: readonly Node[], variables: Variables, context: Context): () => void {
  const declarations = statements.flatMap((statement) => {
    const node = declarationOf(statement);
    if (node.type !== 'VariableDeclaration' || node.kind !== 'const') return [];
    return [{ node, names: namesDeclaredBy(node), isExported: node !== statement }];
  });
  const assigned = assignmentsTo(new Set(declarations.flatMap(({ names }) => names)), statements, context);
  const guarded: Target[] = [];

  for (const { node, names, isExported } of declarations) {
    const targets = assigned.filter((target) => names.includes(target.node.name));
    // There, only the engine knows which variable an assignment means.
    if (context.scopes.hasEval || targets.some(({ insideWith }) => insideWith)) {
      for (const name of names) if (variables.has(name)) variables.set(name, 'dynamic scope');
      continue;
    }
    context.edits.open(startOf(node) + 'const'.length, `{}=0;${isExported ? 'export ' : ''}let`).hiddenFrom = 0;
    guarded.push(...targets);
  }
  return () => {
    for (const target of guarded) guardAssignment(target, context);
  };
}

/** The target becomes a property whose setter assigns to a real `const`, so the error is the engine's own. */
function guardAssignment({ node, isShorthand }: Target, { edits }: Context): void {
  const before = `${HOOKS}.pass({get ${CONSTANT}(){return `;
  const after = `},set ${CONSTANT}(${HOOKS}$v){${node.name};const ${CONSTANT}=0;${CONSTANT}=0}}).${CONSTANT}`;
  if (!isShorthand) edits.open(startOf(node), before).hiddenFrom = 1;
  edits.close(endOf(node), isShorthand ? `:${before}${node.name}${after}` : after).hiddenFrom = 0;
}

/** Every place that assigns to one of these top-level names. */
function assignmentsTo(
  names: ReadonlySet<string>,
  statements: readonly Node[],
  { scopes, scope: top }: Context,
): Target[] {
  const targets: Target[] = [];
  let scope: LexicalScope = top;
  let insideWith = false;

  function noteTargets(pattern: Node | null, isShorthand = false): void {
    const node = pattern && withoutParentheses(pattern);
    if (node?.type === 'Identifier') {
      const isTopLevel = names.has(node.name) && scope.find(node.name) === top.find(node.name);
      if (isTopLevel) targets.push({ node, isShorthand, insideWith });
    } else if (node?.type === 'Property') noteTargets(node.value, node.shorthand);
    else if (node?.type === 'AssignmentPattern') noteTargets(node.left, isShorthand);
    else if (node?.type === 'RestElement') noteTargets(node.argument);
    else if (node?.type === 'ArrayPattern' || node?.type === 'ObjectPattern')
      eachChild(node, (one) => noteTargets(one));
  }

  function visit(node: Node): void {
    const { type } = node;
    if (type === 'Identifier' || type === 'Literal') return;
    const outerScope = scope;
    const outerWith = insideWith;
    scope = scopes.of.get(node) ?? scope;
    insideWith ||= type === 'WithStatement';
    if (type === 'AssignmentExpression' || type === 'ForInStatement' || type === 'ForOfStatement')
      noteTargets(node.left);
    else if (type === 'UpdateExpression') noteTargets(node.argument);
    eachChild(node, visit);
    scope = outerScope;
    insideWith = outerWith;
  }

  if (names.size > 0) for (const statement of statements) visit(statement);
  return targets;
}
