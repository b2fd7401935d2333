import { HOOKS } from '../../../replace/runtime/marks';
import type { Context } from '../analysis/context';
import { isCallApplyOrBind, isHookedCallee, methodOf, privateMethodId } from '../analysis/references';
import { quote } from '../output/edits';
import {
  type CallNode,
  calleeOf,
  endOf,
  lastName,
  mayShortCircuit,
  type Node,
  type NodeOf,
  nextToken,
  rootOf,
  startOf,
} from '../syntax/ast';
import { engineName, markQuoted, naming } from './engine-names';
import { hookPrivateValue } from './values';

type MemberNode = NodeOf<'MemberExpression'>;

/** V8 puts the frame of `a.catch()` at the parenthesis, and that of `a.then()` at the name. */
const RESERVED = new RegExp(
  '^(break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|' +
    'if|import|in|instanceof|new|null|return|super|switch|this|throw|true|try|typeof|var|void|while|with)$',
);

/** Sends a call's function through a hook. */
export function hookCall(call: CallNode, context: Context): void {
  const callee = calleeOf(call);
  if (lastName(callee) === 'promisify' && !mayShortCircuit(call))
    context.edits.wrap(call, `${HOOKS}.promisified(`, ')');
  const hooked = isHookedCallee(callee, context) && hookCallee(call, callee, context);
  if (hooked || callee.type === 'Identifier') return;
  markQuoted(callee, context);
  if (callee.type === 'MemberExpression' && isCallApplyOrBind(callee)) hookPrivateValue(callee.object, context);
}

function hookCallee(call: CallNode, callee: Node, context: Context): boolean {
  const method = methodOf(callee);
  if (method === undefined) return hookFunctionCall(call, callee, context);
  const isPlain = call.type === 'CallExpression' && !call.optional && method === callee;
  const privateId = privateMethodId(method, context);
  if (privateId !== undefined) {
    if (!isPlain || mayShortCircuit(method.object)) return false;
    hookPrivateCall(call, method, privateId, context);
  } else if (isPlain && !mayShortCircuit(method) && !context.quoted.has(call)) hookMethodCall(method, context);
  else if (isPlain && canRepeatReceiver(method, context)) hookMethodCall(method, context, namedInvoke(method));
  else return hookChainStart(method, context);
  return true;
}

/** `send(a)` becomes `call(send, "send")(a)`. */
function hookFunctionCall(call: CallNode, callee: Node, context: Context): boolean {
  if (mayShortCircuit(callee)) return false;
  const { edits, source } = context;
  const name = engineName(callee);
  if (call.type === 'CallExpression' && call.optional) {
    edits.wrap(callee, `${naming(name)}${HOOKS}.pass(`, '))');
    return true;
  }
  if (context.quoted.has(call)) edits.wrap(callee, naming(name), ')');
  edits.wrap(callee, `${HOOKS}.call(`, `,${quote(name)})`);
  if (call.type === 'CallExpression' && callee.type === 'Identifier') {
    edits.movedFrames.set(nextToken(source, endOf(callee)), startOf(callee));
  }
  return true;
}

/** Ends the method's own arguments of `invoke`, so that those of the call follow. Returns where the frame was. */
function continueArguments(method: MemberNode, text: string, { edits, source }: Context): number {
  const parenthesis = nextToken(source, endOf(method));
  edits.close(parenthesis, text).overParenthesis = true;
  const isAtName = !method.computed && method.property.type === 'Identifier' && !RESERVED.test(method.property.name);
  return isAtName ? startOf(method.property) : parenthesis;
}

/** `invoke`, written so that the engine quotes it by the method's name. */
const namedInvoke = (method: MemberNode): string => `${naming(engineName(method))}${HOOKS}.invoke)`;

/** Whether the receiver is a plain variable or `this`, right before the dot. */
function canRepeatReceiver(method: MemberNode, { source, scope }: Context): boolean {
  const { object } = method;
  const isVariable =
    object.type === 'ThisExpression' || (object.type === 'Identifier' && scope.find(object.name) !== undefined);
  return isVariable && source[endOf(object)] === '.' && !isCallApplyOrBind(method);
}

/** `mail.send(a)` becomes `invoke(call(mail.send, "mail.send"), mail, a)`, with everything evaluated once. */
function hookMethodCall(method: MemberNode, context: Context, invoke = `${HOOKS}.invoke`): void {
  const { edits, source } = context;
  const { object } = method;
  const name = quote(engineName(method));
  const accessor = nextToken(source, endOf(object));

  if (canRepeatReceiver(method, context)) {
    const frame = continueArguments(method, `,${name}),${engineName(object)},`, context);
    edits.open(startOf(method), `${invoke}(${HOOKS}.call(`).frame = frame;
    return;
  }
  const frame = continueArguments(method, `,${name}),${HOOKS}.self,`, context);
  edits.open(startOf(method), `${HOOKS}.on(`);
  // Next to the dot, the call stays on its line in a chain of several lines.
  edits.close(accessor, `).invoke(${HOOKS}.method(${HOOKS}.self,${HOOKS}.self`).frame = frame;
  if (!isCallApplyOrBind(method)) return;
  const hook = lastName(method) === 'bind' ? 'kept' : 'applied';
  if (privateMethodId(object, context) === undefined) edits.wrap(object, `${HOOKS}.${hook}(`, ')');
  else hookPrivateValue(object, context);
}

/** `this.#m(a)` becomes `invoke(privateMethod(this.#m, id), this, a)`. */
function hookPrivateCall(call: CallNode, method: MemberNode, id: string, context: Context): void {
  const { edits } = context;
  if (method.object.type === 'ThisExpression' && !method.optional) {
    const frame = continueArguments(method, `,${quote(id)}),this,`, context);
    const invoke = context.quoted.has(call) ? namedInvoke(method) : `${HOOKS}.invoke`;
    edits.open(startOf(method), `${invoke}(${HOOKS}.privateMethod(`).frame = frame;
    return;
  }
  const frame = continueArguments(method, `,${quote(id)}),${HOOKS}.self,`, context);
  edits.close(startOf(method.property), `invoke(${HOOKS}.privateMethod(${HOOKS}.self.`).frame = frame;
  edits.wrap(method.object, `${HOOKS}.on(`, method.optional ? ',true)' : ')');
}

/** `mail?.send(a)` becomes `optionalChain(mail, 1)?.send(a)`. It suits any shape of call, but is slow while a mock is active. */
function hookChainStart(method: MemberNode, context: Context): boolean {
  const root = rootOf(method);
  let depth = 0;
  for (let link: Node = method; link.type === 'MemberExpression'; link = link.object) {
    if (link.property.type === 'PrivateIdentifier') return false;
    depth += 1;
  }
  if (mayShortCircuit(root)) return false;
  context.edits.wrap(root, `${naming(engineName(root))}${HOOKS}.optionalChain(`, `,${depth}))`);
  return true;
}
