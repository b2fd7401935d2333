import { asUser, entryPoint, internally } from '../base/activity';
import { nodeModule, whenSettled } from '../base/builtins';
import { captureLocation } from '../base/location';
import { aDuration, expectFunction, expectOptions } from '../errors/arguments';
import { MisuseError } from '../errors/errors';
import { currentScope } from '../scope/context';
import { beginCheck } from './interactions';
import { unannounced } from './listeners';
import { checkGaveFalse, failedWhileWaiting, notAwaited } from './waiting-messages';

// Taken at load, before a test can install fake timers.
const { setTimeout, clearTimeout } = nodeModule<typeof globalThis>('node:timers') ?? globalThis;

/** A promise that knows whether anyone waits for it. `await` calls the `then` of a subclass. */
class WatchedPromise extends Promise<undefined> {
  awaited = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // biome-ignore lint/suspicious/noThenProperty: it is a promise
  override then<A, B>(
    onResolved?: ((value: undefined) => A | PromiseLike<A>) | null,
    onRejected?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.awaited = true;
    return super.then(onResolved, onRejected);
  }
}

interface Polling {
  readonly name: 'eventually' | 'throughout';
  readonly milliseconds: number;
  readonly interval: number;
}

async function failureOf(check: () => unknown, name: string): Promise<{ error: unknown } | undefined> {
  try {
    const result = unannounced(() => asUser(check));
    if ((typeof (result as PromiseLike<unknown>)?.then === 'function' ? await result : result) !== false)
      return undefined;
  } catch (error) {
    if (error instanceof MisuseError) throw error;
    return { error };
  }
  throw internally(() => checkGaveFalse(name));
}

function poll(check: () => unknown, { name, milliseconds, interval }: Polling): Promise<void> {
  const scope = currentScope();
  const location = captureLocation();
  let isOver = false;
  let isPending = true;
  let pause: ReturnType<typeof setTimeout> | undefined;
  let wake = (): void => {};
  const deadline = setTimeout(() => {
    isOver = true;
    wake();
  }, milliseconds);
  const stop = (): void => {
    isPending = false;
    clearTimeout(deadline);
    clearTimeout(pause);
  };

  async function run(): Promise<void> {
    while (isPending) {
      const isLast = isOver;
      const failure = await failureOf(check, name);
      if (failure && (isLast || name === 'throughout'))
        throw internally(() => failedWhileWaiting(name, milliseconds, failure.error));
      if (isLast || (!failure && name === 'eventually')) return;
      if (isOver || !isPending) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
        pause = setTimeout(resolve, interval);
      });
    }
  }

  const promise = new WatchedPromise((resolve, reject) => whenSettled(run().finally(stop), resolve, reject));
  scope.checkAtEnd({ failure: () => (isPending || !promise.awaited ? notAwaited(name, location) : undefined) });
  scope.onClose(stop);
  // The scope reports a failure that nobody waits for. Without one, the unhandled rejection does.
  if (!scope.isRoot) whenSettled(promise, undefined, () => {});
  return promise;
}

/**
 * Repeats `check` until it passes, and fails with its last error after `timeout`, by default 1000 ms of real time.
 *
 * @example
 * await eventually(() => verify(mailer).send(any()), { timeout: 500 });
 */
export const eventually = entryPoint(function eventually(
  check: () => unknown,
  options?: { timeout?: number; interval?: number },
): Promise<void> {
  expectFunction('eventually()', check, 'await eventually(() => verify(mailer).send(any()))');
  const { timeout = 1000, interval = 5 } = expectOptions('eventually()', options, {
    timeout: aDuration,
    interval: aDuration,
  });
  beginCheck('eventually()');
  return poll(check, { name: 'eventually', milliseconds: timeout, interval });
});

/**
 * Repeats `check` for `duration`, by default 100 ms of real time, and fails as soon as it does.
 *
 * @example
 * await throughout(() => verify(mailer, never()).send(any()), { duration: 100 });
 */
export const throughout = entryPoint(function throughout(
  check: () => unknown,
  options?: { duration?: number; interval?: number },
): Promise<void> {
  expectFunction('throughout()', check, 'await throughout(() => verify(mailer, never()).send(any()))');
  const { duration = 100, interval = 5 } = expectOptions('throughout()', options, {
    duration: aDuration,
    interval: aDuration,
  });
  beginCheck('throughout()');
  return poll(check, { name: 'throughout', milliseconds: duration, interval });
});
