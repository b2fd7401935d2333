import { type AnyFunction, apply, defineProperty } from './builtins';

interface Activity {
  /**
   * True while doublecast's own code runs. Doubles then record nothing and patched members run their originals,
   * so the library and its dependencies keep working while a test mocks `Array.prototype` or `node:fs`.
   */
  internal: boolean;
  /** True while a matcher runs the user's predicate. Doubles then answer as usual, but record nothing. */
  quiet: boolean;
  /** True while the library compares, copies or prints the user's values, which runs their getters. */
  inspecting: boolean;
  /** The function that the user called last. Errors and locations leave out its frame and all above it. */
  boundary: AnyFunction | undefined;
}

const current: Activity = { internal: false, quiet: false, inspecting: false, boundary: undefined };

/** Process-wide, since a double must know who calls it. Only the functions below change it. */
export const activity: Readonly<Activity> = current;

/** For code that may add no frame to a stack trace, such as a hook round `require`. Gives the value to set back. */
export function setInternal(internal: boolean): boolean {
  const outer = current.internal;
  current.internal = internal;
  return outer;
}

function runWith<T>(internal: boolean, boundary: AnyFunction | undefined, work: () => T, inspecting = false): T {
  const outerInternal = current.internal;
  const outerBoundary = current.boundary;
  const outerInspecting = current.inspecting;
  current.internal = internal;
  current.inspecting = inspecting;
  current.boundary = boundary;
  try {
    return work();
  } finally {
    current.inspecting = outerInspecting;
    current.internal = outerInternal;
    current.boundary = outerBoundary;
  }
}

/** Runs library code that is reached by another way than an `entryPoint`: a trap, a hook, a callback. */
export function internally<T>(work: () => T, boundary: AnyFunction | undefined = current.boundary): T {
  return runWith(true, boundary, work);
}

/** Like `internally`, for work on the user's values that needs nothing but the engine's built-ins. */
export function inspecting<T>(work: () => T, boundary: AnyFunction | undefined = current.boundary): T {
  return runWith(true, boundary, work, true);
}

/** Runs the user's code from inside the library. */
export function asUser<T>(work: () => T): T {
  return runWith(false, undefined, work);
}

/** Runs the user's code to judge a call. What it asks of doubles is no interaction. */
export function quietly<T>(work: () => T): T {
  const outerQuiet = current.quiet;
  current.quiet = true;
  try {
    return asUser(work);
  } finally {
    current.quiet = outerQuiet;
  }
}

/** Wraps a function that users call. It runs `internally`, and its errors have the user's line on top. */
export function entryPoint<F extends AnyFunction>(implementation: F): F {
  function entry(this: unknown, ...args: unknown[]): unknown {
    const outerInternal = current.internal;
    const outerBoundary = current.boundary;
    current.internal = true;
    if (!outerInternal || outerBoundary === undefined) current.boundary = entry;
    try {
      return apply(implementation, this, args);
    } finally {
      current.internal = outerInternal;
      current.boundary = outerBoundary;
    }
  }
  return defineProperty(entry, 'name', { value: implementation.name }) as F;
}
