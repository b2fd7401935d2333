import { isObject } from '../base/builtins';

const OWN_FRAME = /\n +at [^\n]*node_modules[\\/]doublecast[\\/]dist[\\/][^\n]*/g;

/** Each test runs inside the adapter, whose frames would clutter every failure. A fault of the library keeps them. */
export function hideOwnFrames(error: unknown): void {
  const stack = isObject(error) ? (error as Error).stack : undefined;
  if (typeof stack !== 'string' || stack.search(OWN_FRAME) === stack.search(/\n +at /)) return;
  Reflect.set(error as Error, 'stack', stack.replace(OWN_FRAME, ''));
}
