// Follows work across awaits, ticks and timers. A driver often connects long after the project's line has returned.
import type { AsyncHook } from 'node:async_hooks';
import { nodeModule } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import { captureLocation, type Location } from '../../base/location';
import { startingScope } from '../../scope/context';
import type { Scope } from '../../scope/scope';

/** Where a promise, timer or request was made, and where what was running then was made. */
interface Origin {
  readonly location: Location;
  readonly scope: Scope;
  readonly earlier: Origin | undefined;
}

const FRAMES = 50;
/** Each costs a stack capture. Past this many in one scope, a refusal may not know the project's line. */
const MOST_PER_SCOPE = 10_000;

const origins = hiddenField<Origin>();
const counts = hiddenField<number>();

let hook: AsyncHook | undefined;
let runningResource: (() => object) | undefined;

function init(_id: number, _type: string, _trigger: number, resource: object): void {
  const scope = startingScope();
  const count = counts.get(scope) ?? 0;
  counts.set(scope, count + 1);
  if (count >= MOST_PER_SCOPE) {
    origins.set(resource, { location: {}, scope, earlier: undefined });
    return;
  }
  const earlier = origins.get(runningResource?.());
  // Mocha starts each test from the end of the one before, which would chain a whole run together.
  origins.set(resource, {
    location: captureLocation(init, FRAMES),
    scope,
    earlier: earlier && scope.sees(earlier.scope) ? earlier : undefined,
  });
}

export function followOrigins(): void {
  const hooks = nodeModule('node:async_hooks') as typeof import('node:async_hooks');
  runningResource = hooks.executionAsyncResource;
  hook ??= hooks.createHook({ init });
  hook.enable();
}

export function stopFollowingOrigins(): void {
  hook?.disable();
}

/** The stacks that led to the running code, latest first. There are none if it was started before they were followed. */
export function* earlierStacks(): Generator<Location> {
  for (let origin = origins.get(runningResource?.()); origin; origin = origin.earlier) yield origin.location;
}
