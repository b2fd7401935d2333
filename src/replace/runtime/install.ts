import { internally } from '../../base/activity';
import { apply, defineProperty } from '../../base/builtins';
import { createHooks } from './hooks';
import { HOOKS, withoutInsertions } from './marks';
import { state } from './state';

/**
 * Gives instrumented code its hooks. Call it in every global object that runs tests, as early as possible.
 * A second call does nothing.
 */
export function installRuntime(): void {
  if (state.installed) return;
  state.installed = true;
  const holder = globalThis as { [HOOKS]?: object };
  const standIn = holder[HOOKS] as { files?: string[] } | undefined;
  for (const file of standIn?.files ?? []) state.files.add(file);

  const hooks = createHooks();
  // Files that ran before now keep the stand-in that they made, so it has to become the real thing.
  defineProperty(holder, HOOKS, { value: standIn ? Object.assign(standIn, hooks) : hooks, configurable: true });
  hideInsertions();
}

/** A function that is sent elsewhere as text, to a worker or a browser page, finds no hooks there. */
export function hideInsertions(): void {
  const previous = Function.prototype.toString;
  const { toString: hiding } = {
    toString(this: unknown): string {
      const text: string = apply(previous, this === hiding ? previous : this, []);
      return internally(() => withoutInsertions(text));
    },
  };
  defineProperty(Function.prototype, 'toString', { value: hiding });
}
