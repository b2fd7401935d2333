import { AsyncResource, createHook } from 'node:async_hooks';
import { type AnyFunction, getPrototypeOf } from '../../base/builtins';

/** A test, a suite, a hook or the root. */
export interface Test {
  parent: Test | null;
  reportedType?: string;
  hookType?: string;
  /** For a hook: the suite that it was declared in. */
  parentTest?: Test | null;
  /** How many of its children may run at once. */
  concurrency: number;
  error: unknown;
  skipped: boolean;
  filtered?: boolean;
  cancelled: boolean;
  fail(error: Error): void;
  getRunArgs(): { ctx: object };
  postRun(...args: unknown[]): void;
  runInAsyncScope(fn: AnyFunction, self?: unknown, ...args: unknown[]): unknown;
}

/** node:test does not export the class of its tests. Each is an async resource, so this waits for the first. */
export function whenTestClassIsKnown(extend: (prototype: Test) => void): void {
  const hook = createHook({
    init(_id, type, _trigger, resource: object) {
      if (type !== 'Test' || !(resource instanceof AsyncResource)) return;
      hook.disable();
      let prototype = getPrototypeOf(resource);
      while (getPrototypeOf(prototype) !== AsyncResource.prototype) prototype = getPrototypeOf(prototype);
      extend(prototype);
    },
  }).enable();
}
