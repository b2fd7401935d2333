import { internally } from '../../base/activity';
import { call, construct, original, pass, seek, store, view } from './function-hooks';
import { hold, initializer } from './initializers';
import { secret } from './private-methods';
import { state } from './state';

/** Everything that instrumented code refers to. The prologue has a stand-in for each. */
export function createHooks() {
  return {
    call,
    pass,
    store,
    seek,
    original,
    view,
    construct,
    secret,
    hold,
    initializer,
    loaded: (file: string): unknown => internally(() => state.files.add(file)),
    /** `invoke(method, receiver, ...args)`. It is native, so it leaves no frame in a stack trace. */
    invoke: Function.prototype.call.bind(Function.prototype.call),
    /** Carries a receiver from where it is evaluated to where it is used, with no user code in between. */
    self: undefined as unknown,
    on(receiver: unknown, isOptional?: true): unknown {
      this.self = receiver;
      return isOptional && (receiver === null || receiver === undefined) ? undefined : this;
    },
    method(receiver: unknown, method: unknown, name: string): unknown {
      // A getter of the method may have made calls of its own.
      this.self = receiver;
      return call(method, name);
    },
    /** The engine writes `(named.f = x)()` as `named.f(...)`, which keeps the user's name in its errors. */
    named: Object.create(null),
  };
}
