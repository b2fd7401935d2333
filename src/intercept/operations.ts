import { type AnyFunction, apply, construct, defineProperty, type Key } from '../base/builtins';
import type { CallKind } from './call';

/** Does to `object` what a call of this kind stands for. A write that it refuses throws, as in strict code. */
export function perform(kind: CallKind, object: object, key: Key, args: unknown[]): unknown {
  const properties = object as Record<Key, unknown>;
  switch (kind) {
    case 'call':
      return apply(properties[key] as AnyFunction, object, args);
    case 'get':
      return properties[key];
    case 'set':
      properties[key] = args[0];
      return undefined;
    case 'delete':
      return delete properties[key];
    case 'define':
      return void defineProperty(object, key, args[0] as PropertyDescriptor);
    case 'new':
      return construct(object as AnyFunction, args);
  }
}
