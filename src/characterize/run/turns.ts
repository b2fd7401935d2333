// Tracks in which turn of the event loop each step comes. A recording keeps that, and no durations.
import { clearTimeout, setTimeout } from 'node:timers';
import { runInThisContext } from 'node:vm';
import { internally } from '../../base/activity';
import { resolved, whenSettled } from '../../base/builtins';
import { runWithTag } from '../../scope/context';
import type { Timing } from '../format/steps';
import { NEUTRAL } from './context';

// Taken at load, and from outside Jest's sandbox, where fake timers do not reach.
const { nextTick } = runInThisContext('process') as typeof process;
const timers = { setTimeout, clearTimeout };
const SETTLED = resolved(undefined);

export function afterMicrotask(work: () => void): void {
  runWithTag(NEUTRAL, () => whenSettled(SETTLED, () => internally(work)));
}

export function afterTick(work: () => void): void {
  runWithTag(NEUTRAL, () => nextTick(() => internally(work)));
}

/** A real timer that is not the code's. Returns its cancel. */
export function after(milliseconds: number, work: () => void, keepsAlive = true): () => void {
  const timer = runWithTag(NEUTRAL, () => timers.setTimeout(() => internally(work), milliseconds));
  if (!keepsAlive) timer.unref();
  return () => timers.clearTimeout(timer);
}

/** Rounds of ticks after which streams and the like have done all that they can do without I/O. */
export const IDLE_ROUNDS = 12;

export class TurnTracker {
  /** How long ago the last step was. */
  timing: Timing = 'sync';
  private marks = 0;

  /** Notes that a step has begun or ended. */
  mark(): void {
    const mark = ++this.marks;
    this.timing = 'sync';
    afterMicrotask(() => {
      if (mark !== this.marks) return;
      this.timing = 'soon';
      afterTick(() => {
        if (mark === this.marks) this.timing = 'later';
      });
    });
  }

  /** Runs `work` once the microtasks have run out `rounds` times with no step. No timer or I/O comes before it. */
  whenIdle(rounds: number, work: () => void): void {
    const round = (left: number): void => {
      const mark = this.marks;
      afterMicrotask(() =>
        afterTick(() => {
          if (mark !== this.marks) round(rounds);
          else if (left > 1) round(left - 1);
          else work();
        }),
      );
    };
    round(rounds);
  }
}
