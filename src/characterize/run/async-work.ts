// Follows the asynchronous work of the code under test, and which side each callback runs on.
import { createHook } from 'node:async_hooks';
import { promiseHooks } from 'node:v8';
import { internally } from '../../base/activity';
import { type Context, currentContext, NEUTRAL, type Side } from './context';

/** Node has no public way to ask a timer, a handle or a request whether it is done. These are the fields that tell. */
interface Resource {
  _destroyed?: boolean;
  _idleTimeout?: number;
  _repeat?: number | null;
  /** A handle gives false once it is closed. */
  hasRef?(): boolean;
  /** A job of node:crypto has none if it ran synchronously. */
  ondone?: unknown;
  /** The chunk that node:zlib is working on. */
  buffer?: unknown;
}

/** Types of resource that are done when their one callback has run. */
const REQUEST = /^(FSREQ\w+|FILEHANDLECLOSEREQ|\w+REQWRAP|\w+CONNECTWRAP|(QUERY|WRITE|SHUTDOWN)WRAP|\w+REQUEST)$/;
/** Types that go on until they are closed. A server is not among them: it waits for others, and has no work of its own. */
const HANDLE = /^(TCPWRAP|PIPEWRAP|PROCESSWRAP|UDPWRAP|WORKER|ZLIB)$/;

export class AsyncWork {
  /** Called before each asynchronous callback, with its side. All that is not the code's counts as the collaborators'. */
  onCallback: ((side: Side) => void) | undefined;
  /** Whether the code has opened a server, as a test of an HTTP handler does. */
  hasServer = false;
  private timers: Resource[] = [];
  private readonly handles: Resource[] = [];
  private readonly requests = new Map<number, { type: string; resource: Resource }>();
  /** The promises that `then` and `await` made, and that have not settled. */
  private readonly continuations = new Set<object>();
  private stops: (() => unknown)[] = [];

  constructor(private readonly run: Context['run']) {}

  start(): void {
    const isCode = (): boolean => {
      const context = currentContext();
      return context?.run === this.run && context.side === 'code';
    };
    const hook = createHook({
      init: (id, type, _trigger, resource) => {
        if (type !== 'PROMISE' && isCode()) internally(() => this.add(id, type, resource));
      },
      before: () => {
        if (this.onCallback === undefined) return;
        internally(() => currentContext() === NEUTRAL || this.onCallback?.(isCode() ? 'code' : 'collaborators'));
      },
      after: (id) => internally(() => this.requests.delete(id)),
    }).enable();
    const stopPromises = promiseHooks.createHook({
      init: (promise, parent) =>
        void (parent !== undefined && isCode() && internally(() => this.continuations.add(promise))),
      settled: (promise) => void internally(() => this.continuations.delete(promise)),
    });
    this.stops = [() => hook.disable(), () => stopPromises()];
  }

  stop(): void {
    for (const stop of this.stops.splice(0)) stop();
  }

  hasIo(): boolean {
    const isOpen = ({ type, resource }: { type: string; resource: Resource }): boolean =>
      !type.endsWith('REQUEST') || type.startsWith('HTTP') || resource.ondone !== undefined;
    return (
      [...this.requests.values()].some(isOpen) || this.handles.some((handle) => handle.hasRef?.() ?? handle.buffer)
    );
  }

  hasTimersOrIo(): boolean {
    return this.openTimers().length > 0 || this.hasIo();
  }

  /** Whether any of the code could still run. */
  mayGoOn(): boolean {
    return this.continuations.size > 0 || this.hasTimersOrIo();
  }

  keepsProcessAlive(): boolean {
    return this.openTimers().some((timer) => timer.hasRef?.()) || this.hasIo();
  }

  /** Whether a timer that the process would wait for goes off, for the last time, within `milliseconds`. */
  hasTimerWithin(milliseconds: number): boolean {
    return this.openTimers().some(
      (timer) => timer.hasRef?.() && !timer._repeat && (timer._idleTimeout ?? 0) < milliseconds,
    );
  }

  private add(id: number, type: string, resource: Resource): void {
    if (type === 'Timeout' || type === 'Immediate') this.timers.push(resource);
    else if (type.endsWith('SERVERWRAP')) this.hasServer = true;
    else if (HANDLE.test(type)) this.handles.push(resource);
    else if (REQUEST.test(type)) this.requests.set(id, { type, resource });
  }

  private openTimers(): Resource[] {
    this.timers = this.timers.filter((timer) => !timer._destroyed);
    return this.timers;
  }
}
