import { internally } from '../../base/activity';
import { made } from './counterparts';
import { type FileCopy, newFileCopy } from './definitions';
import * as functionHooks from './function-hooks';
import { hold, initializer } from './initializers';
import { moduleHooks } from './module-hooks';
import { privateMethod } from './private-methods';
import { refreshSubstitutes } from './replacements';
import { state } from './state';

/**
 * What instrumented code needs even where no runtime is installed. There, any other hook returns its first argument.
 * The prologue copies this function's text, so it holds only methods and refers to nothing outside itself.
 *
 * - `invoke(method, receiver, ...args)` is native, so it leaves no frame in a stack trace.
 * - `self` carries a receiver from `on` to its use. `method` sets it again, as a getter may have made calls of its own.
 * - The engine writes `(named.f = x)()` as `named.f(...)`, which keeps the user's name in its errors.
 */
export function baseHooks() {
  return {
    files: [] as string[],
    named: Object.create(null),
    invoke: Function.prototype.call.bind(Function.prototype.call),
    self: undefined as unknown,
    on(receiver: unknown, isOptional?: true): unknown {
      this.self = receiver;
      return isOptional && (receiver === null || receiver === undefined) ? undefined : this;
    },
    method(this: { self: unknown; call: typeof functionHooks.call }, receiver: unknown, method: unknown, name: string) {
      this.self = receiver;
      return this.call(method, name);
    },
    loaded(file: string): unknown {
      return this.files.push(file);
    },
    initializer(...args: unknown[]): unknown {
      return args[3];
    },
  };
}

function loaded(filename: string, key: string): FileCopy {
  return internally(() => {
    state.files.add(filename);
    const copy = newFileCopy(filename, key);
    refreshSubstitutes();
    return copy;
  });
}

/** Everything that instrumented code refers to. */
export function createHooks() {
  return { ...baseHooks(), ...functionHooks, ...moduleHooks, privateMethod, made, hold, initializer, loaded };
}
