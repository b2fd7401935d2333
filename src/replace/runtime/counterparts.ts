// `module.exports = new Mailer()` makes another object each time that the file is loaded. These are counterparts: a mock
// of one is meant for the others too, or a runner that loads the file again would bring the real one back.
import { createObject, isObject } from '../../base/builtins';
import { addWeakly, eachLiving, type Link, partOfState, weakTable, without } from './state';

type Listener = (counterpart: object) => void;

/** One expression at the top level of a file. */
interface Origin {
  values: Link<WeakRef<object>> | undefined;
  listeners: Link<Listener> | undefined;
  made: number;
}

const own = partOfState('counterparts', () => ({
  byKey: createObject(null) as Record<string, Origin>,
  byValue: weakTable<Origin>(),
}));

/** The hook round a call or a `new` whose result a module keeps as it loads. */
export function made(value: unknown, key: string): unknown {
  if (!isObject(value) || own.byValue.get(value) !== undefined) return value;
  own.byKey[key] ??= { values: undefined, listeners: undefined, made: 0 };
  const origin = own.byKey[key];
  own.byValue.set(value, origin);
  origin.values = addWeakly(origin.values, value, ++origin.made);
  for (let link = origin.listeners; link !== undefined; link = link.older) link.value(value);
  return value;
}

/** Calls `listener` with each counterpart of `value` that exists, and with each that is made until the undo. */
export function eachCounterpart(value: object, listener: Listener): () => void {
  const origin = own.byValue.get(value);
  if (origin === undefined) return () => {};
  eachLiving(origin.values, (other) => other !== value && listener(other));
  origin.listeners = { value: listener, older: origin.listeners };
  return () => {
    origin.listeners = without(origin.listeners, listener);
  };
}
