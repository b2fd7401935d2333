import { internally } from '../../base/activity';
import { apply, defineProperty } from '../../base/builtins';
import { call, construct, original, pass, seek, store, view } from './function-hooks';
import { hold, initializer } from './initializers';
import { HOOKS, withoutInsertions } from './marks';
import { secret } from './private-methods';
import { state } from './state';

/**
 * Gives instrumented code its hooks. Call it in every global object that runs tests, as early as possible.
 * A second call does nothing.
 */
export function installRuntime(): void {
  if (state.installed) return;
  state.installed = true;
  const holder = globalThis as { [HOOKS]?: object };
  const standIn = holder[HOOKS] as { files?: string[] } | undefined;
  for (const file of standIn?.files ?? []) state.files.add(file);

  const hooks = {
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
  // Files that ran before now keep the stand-in that they made, so it has to become the real thing.
  defineProperty(holder, HOOKS, { value: standIn ? Object.assign(standIn, hooks) : hooks, configurable: true });
  hideInsertions();
}

/** A function that is sent elsewhere as text, to a worker or a browser page, finds no hooks there. */
function hideInsertions(): void {
  const previous = Function.prototype.toString;
  const { toString: hiding } = {
    toString(this: unknown): string {
      const text: string = apply(previous, this === hiding ? previous : this, []);
      return internally(() => withoutInsertions(text));
    },
  };
  defineProperty(Function.prototype, 'toString', { value: hiding });
}
