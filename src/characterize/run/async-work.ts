// What goes on beside the steps: the timers that the code sets, and which side each callback runs on.
import { createHook } from 'node:async_hooks';
import { internally } from '../../base/activity';
import { type Context, contexts, NEUTRAL, type Side } from './context';

/** Node has no public way to ask a timer whether it is done, or when it is due. */
interface Timer {
  _destroyed?: boolean;
  _idleTimeout?: number;
  _repeat?: number | null;
  hasRef(): boolean;
}

export class AsyncWork {
  /** Called before each asynchronous callback, with its side. All that is not the code's counts as the collaborators'. */
  onCallback: ((side: Side) => void) | undefined;
  private timers: Timer[] = [];
  private readonly hook;

  constructor(run: Context['run']) {
    const isCode = (): boolean => {
      const context = contexts.getStore();
      return context?.run === run && context.side === 'code';
    };
    this.hook = createHook({
      init: (_id, type, _trigger, resource) => {
        if ((type === 'Timeout' || type === 'Immediate') && isCode())
          this.timers[this.timers.length] = resource as Timer;
      },
      before: () => {
        if (this.onCallback === undefined) return;
        internally(() => contexts.getStore() === NEUTRAL || this.onCallback?.(isCode() ? 'code' : 'collaborators'));
      },
    });
  }

  start(): void {
    this.hook.enable();
  }

  stop(): void {
    this.hook.disable();
  }

  hasTimers(): boolean {
    this.timers = this.timers.filter((timer) => !timer._destroyed);
    return this.timers.length > 0;
  }

  /** Whether a timer that the process would wait for goes off, for the last time, within `milliseconds`. */
  hasTimerWithin(milliseconds: number): boolean {
    const isDue = (timer: Timer): boolean =>
      timer.hasRef() && !timer._repeat && (timer._idleTimeout ?? 0) < milliseconds;
    return this.hasTimers() && this.timers.some(isDue);
  }
}
