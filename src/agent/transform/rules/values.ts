// A function that is handed on, rather than called, may end up with code that is not instrumented. So it is replaced here.
import { HOOKS } from '../../../replace/runtime/marks';
import type { Context } from '../analysis/context';
import { isGlobal, isSharedReference, namesImport, privateMethodId } from '../analysis/references';
import { quote } from '../output/edits';
import {
  endOf,
  isFunctionLiteral,
  lastName,
  lastOf,
  mayShortCircuit,
  type Node,
  type NodeOf,
  rootOf,
} from '../syntax/ast';

const STORES = /^(on|once|(add|prepend(Once)?|addEvent)Listener|subscribe|add|set|push|unshift)$/;
const LOOKS_UP = /^(off|remove(Event)?Listener|listenerCount|unsubscribe)$/;
/** Only their first argument is looked up: `app.get('/', handler)` hands a function on. */
const LOOKS_UP_FIRST = /^(get|has|delete|remove|includes|indexOf|lastIndexOf)$/;
const EXPORT_HELPERS = /^(_?_export|__vite_ssr_exportName__)$/;

/** Hooks the references that `expression` may evaluate to. */
export function hookValue(expression: Node | null, context: Context, hook = 'pass'): void {
  if (!expression || context.verbatim.has(expression)) return;
  const node = lastOf(expression);
  if (node.type === 'ConditionalExpression') {
    hookValue(node.consequent, context, hook);
    hookValue(node.alternate, context, hook);
  } else if (node.type === 'LogicalExpression') {
    hookValue(node.left, context, hook);
    hookValue(node.right, context, hook);
  } else if (node.type === 'AwaitExpression') {
    hookValue(node.argument, context, hook);
  } else if (isSharedReference(node, context)) {
    context.edits.wrap(node, `${HOOKS}.${hook}(`, ')');
  } else hookPrivateValue(node, context);
}

export function hookPrivateValue(node: Node, context: Context): void {
  const id = privateMethodId(node, context);
  if (id !== undefined && !mayShortCircuit(node)) context.edits.wrap(node, `${HOOKS}.privateMethod(`, `,${quote(id)})`);
}

export function hookArguments(call: NodeOf<'CallExpression' | 'NewExpression'>, context: Context): void {
  const { callee, arguments: args } = call;
  if (args.length === 0) return;
  const name = lastName(callee) ?? '';
  const root = rootOf(callee);
  // `Object.assign(send, …)` and the like work on the function itself.
  const isReflective = name !== 'apply' && (isGlobal(root, 'Object', context) || isGlobal(root, 'Reflect', context));
  if (EXPORT_HELPERS.test(name) || (isReflective && isExports(args[0]))) {
    for (const argument of args) keepExported(argument, context);
  }
  // Node knows Babel's `export *` by its look, down to a call of `Object.prototype.hasOwnProperty`.
  if (isReflective && name === 'call') return;
  if (/^(promisify|callbackify)$/.test(name) && args.length === 1 && args[0].type !== 'SpreadElement') {
    context.edits.wrap(args[0], `${HOOKS}.kept(`, ')');
    hookPrivateValue(args[0], context);
    return;
  }
  const hook = STORES.test(name) ? 'store' : LOOKS_UP.test(name) ? 'lookupStored' : 'pass';
  if (!isReflective) hookValue(args[0], context, LOOKS_UP_FIRST.test(name) ? 'lookupStored' : hook);
  for (let index = 1; index < args.length; index++) hookValue(args[index], context, hook);
}

export function hookProperties({ properties }: NodeOf<'ObjectExpression'>, context: Context): void {
  for (const property of properties) {
    if (property.type !== 'Property') continue;
    const { value } = property;
    if (!property.shorthand) hookValue(value, context);
    else if (value.type === 'Identifier' && value.name !== '__proto__' && !context.verbatim.has(value)) {
      if (isSharedReference(value, context)) context.edits.close(endOf(value), `:${HOOKS}.pass(${value.name})`);
    }
  }
}

export function hookAssignment({ left, operator, right }: NodeOf<'AssignmentExpression'>, context: Context): void {
  if (isExports(left)) keepExported(right, context);
  else if (/^(\?\?|\|\||&&)?=$/.test(operator)) hookValue(right, context);
}

function isExports(node: Node): boolean {
  if (node.type === 'Identifier') return node.name === 'exports' || node.name === '__vite_ssr_exports__';
  return node.type === 'MemberExpression' && (lastName(node) === 'exports' || lastName(node.object) === 'exports');
}

/** A module exports its real functions, whenever it loads. Node also reads these shapes to list the exports. */
function keepExported(node: Node | null | undefined, context: Context): void {
  if (!node) return;
  context.verbatim.add(node);
  if (node.type === 'ObjectExpression') for (const property of node.properties) keepExported(property, context);
  else if (node.type === 'Property') keepExported(node.value, context);
  else if (isFunctionLiteral(node) && node.params.length === 0) keepExported(node.body, context);
  else if (node.type === 'BlockStatement' && node.body.length === 1) keepExported(node.body[0], context);
  else if (node.type === 'ReturnStatement') keepExported(node.argument, context);
}

/** `listener === send` holds whether the listener was handed over before a mock of `send` or during it. */
export function hookComparison({ left, operator, right }: NodeOf<'BinaryExpression'>, context: Context): void {
  if (operator[1] !== '=' || (operator[0] !== '=' && operator[0] !== '!')) return;
  if (left.type === 'Literal' || right.type === 'Literal') return;
  if (!namesFunction(left, context) && !namesFunction(right, context)) return;
  for (const side of [left, right]) context.edits.wrap(side, `${HOOKS}.original(`, ')');
}

export function hookSwitch({ discriminant, cases }: NodeOf<'SwitchStatement'>, context: Context): void {
  if (!cases.some(({ test }) => test && namesFunction(test, context))) return;
  for (const side of [discriminant, ...cases.map(({ test }) => test)]) {
    if (side) context.edits.wrap(side, `${HOOKS}.original((`, '))');
  }
}

/** Comparisons with constants fill hot loops, so an import counts only if it is spelled like a function. */
function namesFunction(node: Node, context: Context): boolean {
  const root = rootOf(node);
  if (root.type !== 'Identifier' || !isSharedReference(node, context)) return false;
  const kind = context.scope.find(root.name)?.kind;
  if (namesImport(root.name, context) || root.name === 'exports') return /^[_$]*[a-z]/.test(lastName(node) ?? '');
  return node === root && (kind === 'function' || kind === 'constructor');
}
