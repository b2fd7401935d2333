import { HOOKS } from '../../../replace/runtime/marks';
import type { Context } from '../analysis/context';
import { isGlobal } from '../analysis/references';
import { quote } from '../output/edits';
import { lastName, type Node, type NodeOf, withoutParentheses } from '../syntax/ast';
import { engineName } from './engine-names';

const BUILT_IN = /^((Weak)?(Map|Set)|(Type|Range|Syntax)?Error|(Uint|Int)(8|16|32)Array|Array|Date|Promise|RegExp)$/;

/** Whether the hook can do without its check that this is a constructor. */
function isKnownConstructor(callee: Node, { scope }: Context): boolean {
  if (callee.type !== 'Identifier') return false;
  const binding = scope.find(callee.name);
  return binding === undefined ? BUILT_IN.test(callee.name) : binding.kind === 'constructor';
}

/** `new X(a)` becomes `new (construct(X, "X"))(a)`. */
export function hookNew({ callee }: NodeOf<'NewExpression'>, context: Context): void {
  const name = isKnownConstructor(callee, context) ? '' : `,${quote(engineName(callee))}`;
  context.edits.wrap(callee, `(${HOOKS}.construct(`, `${name}))`);

  // For ES5, tsc writes `new X(...args)` as `new (X.bind.apply(X, args))()`.
  const inner = withoutParentheses(callee);
  if (inner.type !== 'CallExpression' || inner.callee.type !== 'MemberExpression') return;
  if (lastName(inner.callee) === 'apply' && lastName(inner.callee.object) === 'bind') hookFirstArgument(inner, context);
}

/** `Reflect.construct(X, args)`, and the helper of Babel and swc. With a third argument, it is a call of `super`. */
export function hookIndirectNew(call: NodeOf<'CallExpression'>, context: Context): void {
  const { callee } = call;
  if (call.arguments.length !== 2) return;
  const name = lastName(callee);
  const isReflect = callee.type === 'MemberExpression' && isGlobal(callee.object, 'Reflect', context);
  if (name === (isReflect ? 'construct' : '_construct')) hookFirstArgument(call, context);
}

function hookFirstArgument({ arguments: [first] }: NodeOf<'CallExpression'>, context: Context): void {
  if (first === undefined || first.type === 'SpreadElement') return;
  context.edits.wrap(first, `${HOOKS}.construct(`, ')');
  context.verbatim.add(first);
}
