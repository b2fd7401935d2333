import type { Context } from './analysis/context';
import { reserveBraces } from './definitions/bodies';
import { guardClass } from './definitions/classes';
import { guardFunction } from './definitions/functions';
import { noteMadeValue } from './definitions/made-values';
import { hookCarrier } from './initializers/carrier';
import { hookClassBody } from './initializers/class-body';
import { hookLoweredInitializers } from './initializers/lowered';
import { hookCall } from './rules/calls';
import { hookIndirectNew, hookNew } from './rules/constructions';
import { markQuoted } from './rules/engine-names';
import { declarePrivateNames } from './rules/private-methods';
import { hookArguments, hookAssignment, hookComparison, hookProperties, hookSwitch, hookValue } from './rules/values';
import { type Node, type NodeOf, startOf } from './syntax/ast';
import { eachChild } from './syntax/children';

const isPattern = (node: Node): boolean => node.type === 'ObjectPattern' || node.type === 'ArrayPattern';

/** Applies the rules that concern a node itself. Its children come afterwards, so their wrappers end up inside. */
function applyRules(node: Node, context: Context): void {
  switch (node.type) {
    case 'CallExpression':
      noteMadeValue(node, context);
      hookCall(node, context);
      hookIndirectNew(node, context);
      hookArguments(node, context);
      break;
    case 'TaggedTemplateExpression':
      hookCall(node, context);
      break;
    case 'NewExpression':
      noteMadeValue(node, context);
      hookNew(node, context);
      hookCarrier(node, context);
      hookArguments(node, context);
      break;
    case 'ExpressionStatement':
      context.edits.statementStart = startOf(node);
      break;
    case 'BinaryExpression':
      hookComparison(node, context);
      break;
    case 'VariableDeclarator':
      if (node.init && isPattern(node.id)) markQuoted(node.init, context);
      // A variable at the top level is hooked wherever it is used.
      else if (context.scope !== context.scopes.top) hookValue(node.init, context);
      break;
    case 'AssignmentExpression':
      if (isPattern(node.left)) markQuoted(node.right, context);
      else hookAssignment(node, context);
      break;
    case 'AssignmentPattern':
      if (node.right && isPattern(node.left)) markQuoted(node.right, context);
      else hookValue(node.right ?? null, context);
      break;
    case 'ReturnStatement':
      hookValue(node.argument, context);
      break;
    case 'FunctionDeclaration':
    case 'FunctionExpression':
      guardFunction(node, context);
      break;
    case 'ArrowFunctionExpression':
      guardFunction(node, context);
      hookValue(node.body, context);
      break;
    case 'PropertyDefinition':
      hookValue(node.value, context);
      break;
    case 'ObjectExpression':
      hookProperties(node, context);
      break;
    case 'ArrayExpression':
      for (const element of node.elements) hookValue(element, context);
      break;
    case 'ForOfStatement':
      markQuoted(node.right, context);
      reserveBraces(node.body, context);
      break;
    case 'ForStatement':
    case 'ForInStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      reserveBraces(node.body, context);
      break;
    case 'SpreadElement':
      if (context.ancestors.at(-1)?.type !== 'ObjectExpression') markQuoted(node.argument, context);
      break;
    case 'YieldExpression':
      if (node.delegate && node.argument) markQuoted(node.argument, context);
      else hookValue(node.argument ?? null, context);
      break;
    case 'SwitchStatement':
      hookSwitch(node, context);
      break;
    case 'ClassDeclaration':
    case 'ClassExpression':
      guardClass(node, context);
      hookClassBody(node, context);
      break;
    case 'Program':
    case 'BlockStatement':
      hookLoweredInitializers(node.body, context);
      break;
    case 'SwitchCase':
      hookLoweredInitializers(node.consequent, context);
      break;
    case 'SequenceExpression':
      hookLoweredInitializers(node.expressions, context);
      break;
  }
}

/** Walks the program and collects its insertions in `context.edits`. */
export function rewrite(program: NodeOf<'Program'>, context: Context): void {
  const { ancestors, classes, scopes } = context;

  function visit(node: Node): void {
    const { type } = node;
    if (type === 'Identifier' || type === 'Literal') return;
    const { scope } = context;
    context.scope = scopes.of.get(node) ?? scope;
    if (type === 'ClassBody') classes.push(declarePrivateNames(node, context));
    applyRules(node, context);
    ancestors.push(node);
    // Inside `with`, the name of the hooks would be looked up on the object, which may be a proxy that has every name.
    if (type === 'WithStatement') visit(node.object);
    else eachChild(node, visit);
    ancestors.pop();
    if (type === 'ClassBody') classes.pop();
    context.scope = scope;
  }

  visit(program);
}
