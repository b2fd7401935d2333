import {
  isFunction,
  isFunctionLiteral,
  lastName,
  type Node,
  type NodeOf,
  rootOf,
  withoutParentheses,
} from '../syntax/ast';
import { eachChild } from '../syntax/children';
import { topLevelOf } from '../syntax/top-level';
import { Aliases, lookUp } from './aliases';
import { eachBoundName, type Kind, kindOfFunction, kindOfLoad, kindOfModule, kindOfVariable } from './bindings';
import { LexicalScope } from './scope';

export interface Scopes {
  readonly top: LexicalScope;
  readonly of: Map<Node, LexicalScope>;
  /** Names that are used other than by calling them. A function of any other name can never reach a test. */
  readonly escaping: Set<string>;
  /** The functions that use their `arguments`. */
  readonly readingArguments: Set<Node>;
  readonly readingThis: Set<Node>;
  readonly aliases: Aliases;
  hasEval: boolean;
}

export function analyzeScopes(program: NodeOf<'Program'>): Scopes {
  const top = new LexicalScope(undefined, true, true);
  const scopes: Scopes = {
    top,
    of: new Map(),
    escaping: new Set(),
    readingArguments: new Set(),
    readingThis: new Set(),
    aliases: new Aliases(),
    hasEval: false,
  };
  // The functions in a top-level call, as in UMD and AMD, hold what would else be the module's own declarations.
  const wrappers = new Set<Node>();
  // As in `import('./mail').then((mail) => …)`.
  const givenModule = new Set<Node>();
  let scope = top;
  // The nearest that is no arrow function, and so has `this` and `arguments` of its own.
  let plainFunction: Node = program;

  const declareUnknown = (name: string): void => scope.declare(name, 'unknown');

  function enter(node: Node, holdsVars: boolean): void {
    scope = new LexicalScope(scope, holdsVars ? wrappers.has(node) : scope.moduleLevel, holdsVars);
    scopes.of.set(node, scope);
  }

  function declareParameter(parameter: Node, kind: Kind): void {
    const source = parameter.type === 'AssignmentPattern' ? lookUp(parameter.right, scope) : undefined;
    eachBoundName(parameter, (name) => scope.declare(name, kind, source));
  }

  /** A test can reach any top-level function by `internals`. The guard in its body is enough only for a plain one. */
  function noteTopLevel(id: Node, value: Node): void {
    if (scope.functionScope !== top || id.type !== 'Identifier' || !isFunction(value)) return;
    const isPlain = !value.async && !value.generator && value.params.every(({ type }) => type === 'Identifier');
    if (!isPlain) scopes.escaping.add(id.name);
  }

  function visitCall(node: NodeOf<'CallExpression'>): void {
    if (scope.functionScope === top) {
      for (const part of [rootOf(node.callee), ...node.arguments].map(withoutParentheses)) {
        if (isFunctionLiteral(part)) wrappers.add(part);
      }
    }
    const [first, key, value] = node.arguments;
    // This is how `__publicField` and its like define a field.
    if (first?.type === 'ThisExpression' && key?.type === 'Literal') scopes.aliases.noteField(key, value, scope);
    const isThen = node.callee.type === 'MemberExpression' && lastName(node.callee) === 'then';
    if (isThen && kindOfLoad(node.callee)) givenModule.add(first);
    if (node.callee.type !== 'Identifier') visit(node.callee);
    else if (node.callee.name === 'eval') scopes.hasEval = true;
    for (const argument of node.arguments) visit(argument);
  }

  function declare(node: Node): void {
    switch (node.type) {
      case 'VariableDeclaration':
        for (const declarator of node.declarations) {
          const kind = kindOfVariable(declarator, node.kind === 'const');
          if (declarator.init) noteTopLevel(declarator.id, declarator.init);
          const home = node.kind === 'var' ? scope.functionScope : scope;
          eachBoundName(declarator.id, (name) => home.declare(name, kind, lookUp(declarator.init, scope)));
        }
        break;
      case 'AssignmentExpression':
        scopes.aliases.noteAssignment(node, scope);
        break;
      case 'PropertyDefinition':
        scopes.aliases.noteField(node.key, node.value, scope);
        break;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        if (node.type === 'FunctionDeclaration' && node.id) scope.declare(node.id.name, kindOfFunction(node));
        if (node.type === 'FunctionDeclaration' && node.id) noteTopLevel(node.id, node);
        enter(node, true);
        if (node.type === 'FunctionExpression' && node.id) declareUnknown(node.id.name);
        for (const parameter of node.params)
          declareParameter(parameter, givenModule.has(node) ? 'imported' : 'unknown');
        break;
      case 'ClassDeclaration':
        if (node.id) scope.declare(node.id.name, 'constructor');
        break;
      case 'CatchClause':
        enter(node, false);
        eachBoundName(node.param, declareUnknown);
        break;
      case 'BlockStatement':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
      case 'SwitchStatement':
      case 'StaticBlock':
        enter(node, node.type === 'StaticBlock');
        break;
      case 'ImportDeclaration':
        for (const { local } of node.specifiers) scope.declare(local.name, kindOfModule(node.source.value));
        break;
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        for (const id of declaredIds(node.declaration)) eachBoundName(id, (name) => scopes.escaping.add(name));
        break;
    }
  }

  function visit(node: Node): void {
    if (node.type === 'Identifier') {
      scopes.escaping.add(node.name);
      if (node.name === 'arguments') scopes.readingArguments.add(plainFunction);
    } else if (node.type === 'ThisExpression') scopes.readingThis.add(plainFunction);
    else if (node.type === 'CallExpression') visitCall(node);
    else {
      const outer = scope;
      const outerFunction = plainFunction;
      if (node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression') plainFunction = node;
      declare(node);
      eachChild(node, visit);
      scope = outer;
      plainFunction = outerFunction;
    }
  }

  for (const statement of topLevelOf(program)) visit(statement);
  scopes.aliases.settle();
  return scopes;
}

function declaredIds(declaration: Node | null): (Node | null)[] {
  if (declaration?.type === 'VariableDeclaration') return declaration.declarations.map(({ id }) => id);
  return declaration?.type === 'FunctionDeclaration' ? [declaration.id] : [];
}
