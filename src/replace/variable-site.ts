// A variable has no accessor that could ask whose test is reading it. So the value is swapped as tests take turns.
import { internally } from '../base/activity';
import { nodeModule, resolved, whenSettled } from '../base/builtins';
import { onScopeSwitch, rootScope, startingScope } from '../scope/context';
import { allScopesAreSeen, type Scope } from '../scope/scope';
import type { Owner, Undo } from './replacement';

interface Slot {
  value: unknown;
}

interface ValueLayer extends Slot {
  readonly scope: Scope;
}

/** One place that holds one value at a time, with the values that scopes have given it. */
export class VariableSite {
  private layers: ValueLayer[] = [];
  private readonly real: Slot = { value: undefined };
  /** Whose value is in the variable now. What code assigns meanwhile belongs to that layer. */
  private shown = this.real;

  /** With `isShared`, the newest value holds for all tests, as it must where native code reads it at any time. */
  constructor(
    private readonly read: () => unknown,
    private readonly write: (value: unknown) => void,
    private readonly isShared = false,
  ) {}

  /** Whether a test that runs beside `scope` has given it another value. */
  conflictsWith(scope: Scope, value: unknown): boolean {
    return this.layers.some((layer) => !scope.sees(layer.scope) && !Object.is(layer.value, value));
  }

  /** Layers come off in any order, and the last leaves the real value. Call it `internally`. */
  add(owner: Owner, value: unknown): void {
    owner.change(() => {
      const layer = { scope: owner.scope, value };
      this.layers.push(layer);
      if (this.isShared) this.showFor(owner.scope);
      else follow(this);
      return () => {
        this.layers = this.layers.filter((other) => other !== layer);
        this.showFor(workingScope(startingScope()));
        if (this.layers.length === 0) unfollow(this);
      };
    });
  }

  showFor(scope: Scope): void {
    const seesAll = this.isShared || allScopesAreSeen();
    const wanted = this.layers.findLast((layer) => seesAll || layer.scope.contains(scope)) ?? this.real;
    if (wanted === this.shown) return;
    this.shown.value = this.read();
    this.write(wanted.value);
    this.shown = wanted;
  }
}

const followed = new Set<VariableSite>();
let stopFollowing: Undo | undefined;
let shownFor = rootScope;
/** The callbacks that are running, outermost first, each with the scope whose values were shown before it. */
let callbacks: { id: number; outer: Scope }[] = [];

/** Like `currentScope`, but it neither throws nor makes a scope, which the engine's hooks must not do. */
function workingScope(start: Scope): Scope {
  if (!start.open) return workingScope(start.parent as Scope);
  const inner = start.delegate ?? start.soleRunner;
  return inner?.open ? workingScope(inner) : start;
}

function show(start: Scope): void {
  shownFor = start;
  const scope = workingScope(start);
  for (const site of followed) site.showFor(scope);
}

function follow(site: VariableSite): void {
  followed.add(site);
  stopFollowing ??= followTurns();
  show(startingScope());
  // The engine may not announce the end of the running callback, which began before anyone was listening.
  whenSettled(resolved(undefined), () => {
    if (callbacks[0]) callbacks[0].outer = rootScope;
  });
}

function unfollow(site: VariableSite): void {
  if (!followed.delete(site) || followed.size > 0) return;
  stopFollowing?.();
  stopFollowing = undefined;
}

/** Shows each callback and each continuation the values of its scope. It slows promises, so it lasts only while needed. */
function followTurns(): Undo {
  const hook = nodeModule<typeof import('node:async_hooks')>('node:async_hooks')?.createHook({
    before: (id) =>
      internally(() => {
        callbacks.push({ id, outer: shownFor });
        show(startingScope());
      }),
    after: (id) =>
      internally(() => {
        const ended = callbacks.at(-1)?.id === id ? callbacks.pop() : undefined;
        show(ended?.outer ?? rootScope);
      }),
  });
  hook?.enable();
  onScopeSwitch(() => internally(() => show(startingScope())));
  return () => {
    hook?.disable();
    onScopeSwitch(undefined);
    [callbacks, shownFor] = [[], rootScope];
  };
}
