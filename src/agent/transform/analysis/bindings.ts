import { lastName, type Node, type NodeOf, rootOf, withoutParentheses } from '../syntax/ast';

/**
 * What a declaration shows about a variable's value.
 * `imported`: another module, or a part of one. `assert`: the same for `node:assert`.
 * `constructor`: a class or a plain `function`. `function`: any other function literal.
 * `data`: a constant string, number, pattern or collection, whose methods are the language's own.
 */
export type Kind = 'imported' | 'assert' | 'constructor' | 'function' | 'data' | 'unknown';

export function kindOfModule(specifier: unknown): Kind {
  return typeof specifier === 'string' && /^(node:)?assert(\/strict)?$/.test(specifier) ? 'assert' : 'imported';
}

export function kindOfFunction(node: { async: boolean; generator?: boolean }): Kind {
  return node.async || node.generator ? 'function' : 'constructor';
}

const LOADERS = /^(require|requireActual|requireMock|importActual|__vite_ssr_(dynamic_)?import__)$/;
const INTEROP = /^_+(import(Star|Default)|interop\w+|toESM)$/;

/** The kind of `require('x')`, `await import('x')` and their parts, also inside a compiler's interop helper. */
export function kindOfLoad(expression: Node): Kind | undefined {
  const node = rootOf(withoutParentheses(expression));
  if (node.type === 'ParenthesizedExpression') return kindOfLoad(node.expression);
  // Below ES2017, compilers turn `await` into `yield`.
  if (node.type === 'AwaitExpression' || node.type === 'YieldExpression')
    return node.argument ? kindOfLoad(node.argument) : undefined;
  if (node.type === 'ImportExpression') return 'imported';
  if (node.type !== 'CallExpression' || node.arguments.length === 0) return undefined;
  const [first] = node.arguments;
  const name = lastName(node.callee) ?? '';
  if (LOADERS.test(name)) return kindOfModule(first.type === 'Literal' ? first.value : undefined);
  // Compiled to CommonJS, `import('x')` is `Promise.resolve().then(() => require('x'))`.
  if (name === 'then' && first.type === 'ArrowFunctionExpression') return kindOfLoad(first.body);
  if (name === 'all' && first.type === 'ArrayExpression')
    return first.elements.some((element) => element && kindOfLoad(element)) ? 'imported' : undefined;
  return INTEROP.test(name) ? kindOfLoad(first) : undefined;
}

export function kindOfVariable({ id, init }: NodeOf<'VariableDeclarator'>, isConstant: boolean): Kind {
  if (!init) return 'unknown';
  const loaded = kindOfLoad(init);
  if (loaded !== undefined || !isConstant || id.type !== 'Identifier') return loaded ?? 'unknown';
  switch (init.type) {
    case 'ArrowFunctionExpression':
      return 'function';
    case 'FunctionExpression':
      return kindOfFunction(init);
    case 'ClassExpression':
      return 'constructor';
    case 'Literal':
    case 'TemplateLiteral':
      return 'data';
    case 'NewExpression':
      return init.callee.type === 'Identifier' && /^(Weak)?(Map|Set)$/.test(init.callee.name) ? 'data' : 'unknown';
    default:
      return 'unknown';
  }
}

/** Calls `found` with each name that a parameter or a declaration's target binds. */
export function eachBoundName(pattern: Node | null, found: (name: string) => void): void {
  switch (pattern?.type) {
    case 'Identifier':
      found(pattern.name);
      break;
    case 'AssignmentPattern':
      eachBoundName(pattern.left, found);
      break;
    case 'RestElement':
      eachBoundName(pattern.argument, found);
      break;
    case 'Property':
      eachBoundName(pattern.value, found);
      break;
    case 'ArrayPattern':
      for (const element of pattern.elements) eachBoundName(element, found);
      break;
    case 'ObjectPattern':
      for (const property of pattern.properties) eachBoundName(property, found);
      break;
  }
}
