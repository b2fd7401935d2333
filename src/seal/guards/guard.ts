import { type AnyFunction, apply } from '../../base/builtins';
import { Patch } from '../../replace/patch';
import type { Effect } from './effect';
import type { Internal } from './node';

/** Gives the error to refuse the effects with, if any. It asks for them only when someone is watching. */
export type Judge = (effects: () => Effect[]) => Error | undefined;

export interface Guard {
  /** What this call would do. */
  effects(args: Internal[], self: Internal): Effect[];
  /** Hands the error over in the way that the caller expects one. Without this, it is thrown. */
  refuse?(error: Error, args: Internal[], self: Internal): unknown;
}

/** The guards that are in place. */
export class Guards {
  private readonly patches: Patch[] = [];

  constructor(readonly judge: Judge) {}

  /** Leaves out a method that this version of Node does not have. */
  wrap(holder: Internal, key: string, wrapper: (original: AnyFunction) => AnyFunction): void {
    const original = holder?.[key];
    if (typeof original === 'function') this.patches.push(new Patch(holder, key).apply({ value: wrapper(original) }));
  }

  onCall(holder: Internal, key: string, { effects, refuse }: Guard): void {
    const { judge } = this;
    this.wrap(
      holder,
      key,
      (original) =>
        function guarded(this: unknown, ...args: unknown[]): unknown {
          const error = judge(() => effects(args, this));
          if (error === undefined) return new.target ? Reflect.construct(original, args) : apply(original, this, args);
          if (refuse) return refuse(error, args, this);
          throw error;
        },
    );
  }

  /** For a native function that cannot be reached, where Node assigns a property just before it calls it. */
  onAssignment(holder: object, key: string, effects: (self: Internal) => Effect[]): void {
    const patch = new Patch(holder, key);
    const { judge } = this;
    patch.apply({
      get(): unknown {
        return patch.read(this);
      },
      set(value: unknown): void {
        const error = judge(() => effects(this));
        if (error) throw error;
        patch.write(this, value);
      },
    });
    this.patches.push(patch);
  }

  remove(): void {
    for (const patch of this.patches.splice(0).reverse()) patch.remove();
  }
}
