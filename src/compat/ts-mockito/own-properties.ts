// An instance of ts-mockito has its methods as own properties, where an ordinary mock has none. Suites spread it,
// and count on `toEqual` or `deepStrictEqual` to tell two instances apart.
import { defineProperty, type Key } from '../../base/builtins';
import type { Double } from '../../calls/double';
import { memberOf } from '../../mocks/members';
import { methodValueOf } from '../../mocks/mock-functions';
import { isProbe } from '../../mocks/probes';

const IDENTITY = Symbol('mock');

function defineOwn(double: Double, key: Key, value: unknown): void {
  defineProperty(double.value, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Even a mock without methods then equals no other. */
export function showIdentity(double: Double): void {
  defineOwn(double, IDENTITY, Symbol(double.name));
}

export function showMethod(double: Double, key: Key): void {
  const isHidden = typeof key === 'symbol' || isProbe(key) || key in Object.prototype;
  if (!double.open || isHidden || Object.hasOwn(double.open.fields, key)) return;
  defineOwn(double, key, methodValueOf(memberOf(double, 'call', key)));
}

/** For a name that turns out to be a property. */
export function hideMethod({ open, methods }: Double, key: Key): void {
  const shown = open && Object.getOwnPropertyDescriptor(open.fields, key);
  if (shown?.value !== undefined && shown.value === methods[key]?.value)
    Reflect.deleteProperty(open?.fields as object, key);
}
