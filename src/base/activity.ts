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
  /** Told of each object before one of its properties is replaced. The agent sets it. */
  beforePatch?: (holder: object) => void;
}

export const activity: Activity = { internal: false, quiet: false, inspecting: false, boundary: undefined };

function runWith<T>(internal: boolean, boundary: AnyFunction | undefined, work: () => T, inspecting = false): T {
  const outerInternal = activity.internal;
  const outerBoundary = activity.boundary;
  const outerInspecting = activity.inspecting;
  activity.internal = internal;
  activity.inspecting = inspecting;
  activity.boundary = boundary;
  try {
    return work();
  } finally {
    activity.inspecting = outerInspecting;
    activity.internal = outerInternal;
    activity.boundary = outerBoundary;
  }
}

/** Runs library code that is reached by another way than an `entryPoint`: a trap, a hook, a callback. */
export function internally<T>(work: () => T, boundary: AnyFunction | undefined = activity.boundary): T {
  return runWith(true, boundary, work);
}

/** Like `internally`, for work on the user's values that needs nothing but the engine's built-ins. */
export function inspecting<T>(work: () => T, boundary: AnyFunction | undefined = activity.boundary): T {
  return runWith(true, boundary, work, true);
}

/** Runs the user's code from inside the library. */
export function asUser<T>(work: () => T): T {
  return runWith(false, undefined, work);
}

/** Runs the user's code to judge a call. What it asks of doubles is no interaction. */
export function quietly<T>(work: () => T): T {
  const outerQuiet = activity.quiet;
  activity.quiet = true;
  try {
    return asUser(work);
  } finally {
    activity.quiet = outerQuiet;
  }
}

/** Wraps a function that users call. It runs `internally`, and its errors have the user's line on top. */
export function entryPoint<F extends AnyFunction>(implementation: F): F {
  function entry(this: unknown, ...args: unknown[]): unknown {
    const outerInternal = activity.internal;
    const outerBoundary = activity.boundary;
    activity.internal = true;
    if (!outerInternal || outerBoundary === undefined) activity.boundary = entry;
    try {
      return apply(implementation, this, args);
    } finally {
      activity.internal = outerInternal;
      activity.boundary = outerBoundary;
    }
  }
  return defineProperty(entry, 'name', { value: implementation.name }) as F;
}
