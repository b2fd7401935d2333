import { entryPoint, internally } from '../base/activity';
import { misuse } from '../errors/errors';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { type CaptureSink, offerCapture } from './captures';
import { matcher, matcherMakers } from './matcher';
import { originalOf } from './snapshot';
import { spreadable } from './varargs';

export interface Captor<T> {
  /** Stands for one argument, and takes it. */
  capture(): T;
  /** Spread, it stands for a run of arguments and takes them as one array; so `T` is an array type. */
  captureAll(): unknown extends T ? never[] : T extends readonly unknown[] ? T : 'captureAll() needs captor<T[]>()'[];
  /** The last value taken. */
  readonly value: T;
  readonly values: T[];
}

interface Entry {
  readonly sequence: number;
  readonly values: unknown[];
  readonly scope: Scope;
}

class CapturedValues implements CaptureSink {
  private readonly entries = new Map<string, Entry>();

  accept(sequence: number, position: number, values: unknown[]): void {
    const key = `${sequence} ${position}`;
    this.entries.delete(key);
    this.entries.set(key, { sequence, values, scope: currentScope() });
  }

  forget(sequence: number): void {
    for (const [key, entry] of this.entries) if (entry.sequence >= sequence) this.entries.delete(key);
  }

  /** A captor that a file shares shows each test only what that test captured. */
  visible(): unknown[] {
    const scope = currentScope();
    return [...this.entries.values()].flatMap((entry) => (scope.sees(entry.scope) ? entry.values : []));
  }
}

function lastOf(values: unknown[]): unknown {
  if (values.length > 0) return values.at(-1);
  throw misuse(
    'The captor has no value: no call has matched a stub or a verification that uses it.',
    'Verify first, then read it: verify(repo).save(user.capture()); user.value',
  );
}

/**
 * Takes arguments from the calls that a stub or a verification matches.
 *
 * @example
 * const user = captor<User>();
 * verify(repo).save(user.capture());
 * expect(user.value.name).to.equal('Ann');
 */
export const captor = entryPoint(function captor<T>(): Captor<T> {
  const sink = new CapturedValues();
  let written = 0;
  const taking = (unwrap: (value: never) => unknown): ((value: unknown) => boolean) => {
    const rank = written++;
    return (value) => {
      offerCapture(sink, unwrap(value as never), rank);
      return true;
    };
  };
  const handle = {
    capture: (): T => matcher('capture', [sink], taking(originalOf), { description: '' }),
    captureAll: entryPoint(() =>
      spreadable(
        'captureAll',
        [sink],
        taking((run: unknown[]) => run.map(originalOf)),
        '',
      ),
    ),
    get values(): T[] {
      return internally(() => sink.visible() as T[]);
    },
  };
  for (const maker of [handle, handle.capture]) matcherMakers.set(maker, 'captor.capture()');
  return Object.defineProperty(handle, 'value', {
    get: entryPoint(() => lastOf(sink.visible())),
  }) as unknown as Captor<T>;
});
