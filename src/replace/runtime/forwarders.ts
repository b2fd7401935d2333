// `bind`, `promisify` and `callbackify` keep the function that they are given. One without a guard could not be replaced
// there later, so they get a forwarder: a proxy that has no trap, and so no stack frame, until the function is replaced.
import { type AnyFunction, apply, createObject, PROMISIFY } from '../../base/builtins';
import { partOfState, weakTable } from './state';

interface Forwarder {
  readonly proxy: AnyFunction;
  readonly handler: ProxyHandler<AnyFunction>;
}

const own = partOfState('forwarders', () => ({
  byTarget: weakTable<Forwarder>(),
  promisifiedOf: weakTable<Forwarder>(),
}));

const NativeProxy = Proxy;
const { apply: applyMethod, bind, call } = Function.prototype;

function newForwarder(target: AnyFunction): Forwarder {
  const handler = createObject(null);
  return { proxy: new NativeProxy(target, handler), handler };
}

export function forwarderOf(target: AnyFunction): Forwarder {
  if (!hasForwarder(target)) own.byTarget.set(target, newForwarder(target));
  return own.byTarget.get(target) as Forwarder;
}

export function hasForwarder(target: unknown): boolean {
  return own.byTarget.get(target) !== undefined;
}

/** For `promisify(exec)`, which gives `form`, a function that `target` has ready and that calls the real one. */
export function forwarderOfPromisified(target: AnyFunction, form: AnyFunction): AnyFunction {
  if (own.promisifiedOf.get(target) === undefined) own.promisifiedOf.set(target, newForwarder(form));
  return (own.promisifiedOf.get(target) as Forwarder).proxy;
}

function redirect(forwarder: Forwarder | undefined, to: AnyFunction | undefined): void {
  // The trap is made of native functions, so that the caller's frame comes right after the substitute's.
  if (forwarder) forwarder.handler.apply = to && apply(bind, call, [apply(bind, applyMethod, [to])]);
}

/** Sends what was bound or promisified from `original` to `substitute`. Returns the undo. */
export function redirectForwarders(original: AnyFunction, substitute: AnyFunction): () => void {
  const plain = own.byTarget.get(original);
  const promisified = own.promisifiedOf.get(original);
  redirect(plain, substitute);
  redirect(promisified, promisified && (substitute as unknown as Record<symbol, AnyFunction>)[PROMISIFY]);
  return () => {
    redirect(plain, undefined);
    redirect(promisified, undefined);
  };
}
