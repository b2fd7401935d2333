import { entryPoint, internally } from '../base/activity';
import type { AnyClass } from '../base/builtins';
import { nameOf } from '../base/reflection';
import type { ClassOf } from '../base/types';
import { expectFunction } from '../errors/arguments';
import { misuse } from '../errors/errors';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { type CaptureSink, offerCapture } from './captures';
import { matcher, matcherMakers, type Untyped } from './matcher';
import { originalOf } from './originals';
import { isInstance } from './values';
import { spreadable } from './varargs';

export interface Captor<T> {
  /**
   * Stands for one argument, and takes it.
   *
   * @example
   * verify(repo).save(user.capture());
   */
  capture(): T;
  /**
   * Spread, it stands for a run of arguments and takes them as one array; so `T` is an array type.
   *
   * @example
   * verify(bus).publish('orders', ...events.captureAll());
   */
  captureAll(): unknown extends T ? never[] : T extends readonly unknown[] ? T : 'captureAll() needs captor<T[]>()'[];
  /** The last value taken. */
  readonly value: T;
  /** All the values taken, oldest first. */
  readonly values: T[];
}

interface CapturedArgument {
  readonly sequence: number;
  readonly values: unknown[];
  readonly scope: Scope;
}

class CapturedValues implements CaptureSink {
  private readonly entries = new Map<string, CapturedArgument>();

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
 * Takes arguments from the calls that a stub or a verification matches. With a class, it matches only its instances.
 *
 * @example
 * const user = captor<User>();
 * verify(repo).save(user.capture());
 * expect(user.value.name).to.equal('Ann');
 *
 * const put = captor(PutObjectCommand);
 * verify(s3).send(put.capture());
 */
export const captor = entryPoint(function captor(...args: [type?: AnyClass]): Captor<unknown> {
  const type =
    args.length > 0 ? expectFunction('captor()', args[0], 'captor(User), or captor() for every value') : undefined;
  const isWanted = (value: unknown): boolean => type === undefined || isInstance(value, type);
  const traits = { description: nameOf(type) ?? '' };
  const sink = new CapturedValues();
  let written = 0;
  const taking = <T>(accepts: (value: T) => boolean, unwrap: (value: T) => unknown): ((value: T) => boolean) => {
    const rank = written++;
    return (value) => {
      if (!accepts(value)) return false;
      offerCapture(sink, unwrap(value), rank);
      return true;
    };
  };
  const handle = {
    capture: (): unknown => matcher('capture', [sink], taking(isWanted, originalOf), traits),
    captureAll: entryPoint(() => {
      const accepts = taking<unknown[]>(
        (run) => run.every(isWanted),
        (run) => run.map(originalOf),
      );
      return spreadable('captureAll', [sink], accepts, traits);
    }),
    get values(): unknown[] {
      return internally(() => sink.visible());
    },
  };
  for (const maker of [handle, handle.capture]) matcherMakers.set(maker, 'captor.capture()');
  return Object.defineProperty(handle, 'value', {
    get: entryPoint(() => lastOf(sink.visible())),
  }) as unknown as Captor<unknown>;
}) as {
  <T = Untyped>(): Captor<T>;
  (type: StringConstructor): Captor<string>;
  (type: NumberConstructor): Captor<number>;
  (type: BooleanConstructor): Captor<boolean>;
  <T>(type: ClassOf<T>): Captor<T>;
};
