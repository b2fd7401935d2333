import { isFunctionLiteral, type Node, type NodeOf, rootOf, withoutParentheses } from './ast';
import { eachBoundName, type Kind, kindOfFunction, kindOfLoad, kindOfModule, kindOfVariable } from './bindings';
import { eachChild } from './children';

export interface Binding {
  readonly kind: Kind;
  readonly moduleLevel: boolean;
}

export class Scope {
  #bindings: Map<string, Binding> | undefined;
  /** Where `var` declares. */
  readonly functionScope: Scope;

  constructor(
    readonly parent: Scope | undefined,
    readonly moduleLevel: boolean,
    isFunction: boolean,
  ) {
    this.functionScope = isFunction || parent === undefined ? this : parent.functionScope;
  }

  declare(name: string, kind: Kind): void {
    this.#bindings ??= new Map();
    this.#bindings.set(name, { kind: this.#bindings.has(name) ? 'unknown' : kind, moduleLevel: this.moduleLevel });
  }

  /** `undefined` for a global. */
  find(name: string): Binding | undefined {
    return this.#bindings?.get(name) ?? this.parent?.find(name);
  }
}

export interface Scopes {
  readonly top: Scope;
  readonly of: Map<Node, Scope>;
  /** Names that are used other than by calling them. A function of any other name can never reach a test. */
  readonly escaping: Set<string>;
  /** Names that are given a module after their declaration: `mail = await import('./mail')`. */
  readonly loadedLater: Set<string>;
  hasEval: boolean;
}

export function analyzeScopes(program: NodeOf<'Program'>): Scopes {
  const top = new Scope(undefined, true, true);
  const scopes: Scopes = { top, of: new Map(), escaping: new Set(), loadedLater: new Set(), hasEval: false };
  // The functions in a top-level call, as in UMD and AMD, hold what would else be the module's own declarations.
  const wrappers = new Set<Node>();
  let scope = top;

  const declareUnknown = (name: string): void => scope.declare(name, 'unknown');

  function enter(node: Node, isFunction: boolean): void {
    scope = new Scope(scope, isFunction ? wrappers.has(node) : scope.moduleLevel, isFunction);
    scopes.of.set(node, scope);
  }

  function isPartOfModule(value: Node | null): boolean {
    const root = value && rootOf(value);
    return root?.type === 'Identifier' && scope.find(root.name)?.kind === 'imported';
  }

  function visitCall(node: NodeOf<'CallExpression'>): void {
    if (scope.functionScope === top) {
      for (const part of [rootOf(node.callee), ...node.arguments].map(withoutParentheses)) {
        if (isFunctionLiteral(part)) wrappers.add(part);
      }
    }
    if (node.callee.type !== 'Identifier') visit(node.callee);
    else if (node.callee.name === 'eval') scopes.hasEval = true;
    for (const argument of node.arguments) visit(argument);
  }

  function declare(node: Node): void {
    switch (node.type) {
      case 'VariableDeclaration':
        for (const declarator of node.declarations) {
          const kind = isPartOfModule(declarator.init) ? 'imported' : kindOfVariable(declarator, node.kind === 'const');
          const home = node.kind === 'var' ? scope.functionScope : scope;
          eachBoundName(declarator.id, (name) => home.declare(name, kind));
        }
        break;
      case 'AssignmentExpression':
        if (kindOfLoad(node.right)) eachBoundName(node.left, (name) => scopes.loadedLater.add(name));
        break;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        if (node.type === 'FunctionDeclaration' && node.id) scope.declare(node.id.name, kindOfFunction(node));
        enter(node, true);
        if (node.type === 'FunctionExpression' && node.id) declareUnknown(node.id.name);
        for (const parameter of node.params) eachBoundName(parameter, declareUnknown);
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
    if (node.type === 'Identifier') scopes.escaping.add(node.name);
    else if (node.type === 'CallExpression') visitCall(node);
    else {
      const outer = scope;
      declare(node);
      eachChild(node, visit);
      scope = outer;
    }
  }

  visit(program);
  return scopes;
}

function declaredIds(declaration: Node | null): (Node | null)[] {
  if (declaration?.type === 'VariableDeclaration') return declaration.declarations.map(({ id }) => id);
  return declaration?.type === 'FunctionDeclaration' ? [declaration.id] : [];
}
