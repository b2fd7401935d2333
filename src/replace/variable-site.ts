// A variable has no accessor that could ask whose test is reading it. So the value is swapped as tests take turns.
import { openScopes, type Scope } from '../scope/scope';
import type { Owner } from './replacement';
import { follow, showForRunningCode, unfollow } from './turns';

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
      follow(this);
      return () => {
        this.layers = this.layers.filter((other) => other !== layer);
        showForRunningCode();
        if (this.layers.length === 0) unfollow(this);
      };
    });
  }

  showFor(scope: Scope): void {
    const seesAll = this.isShared || openScopes.overlapping === 0;
    const wanted = this.layers.findLast((layer) => seesAll || layer.scope.contains(scope)) ?? this.real;
    if (wanted === this.shown) return;
    this.shown.value = this.read();
    this.write(wanted.value);
    this.shown = wanted;
  }
}
