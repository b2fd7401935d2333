// A gate is a function in all but this: the calls that come from the code under test go to the session.

import { activity, internally } from '../../base/activity';
import { type AnyFunction, apply, construct, type Key } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import { pass } from '../../replace/runtime/function-hooks';
import { replaceFunction } from '../../replace/runtime/replacements';
import type { Collaborator } from './collaborators';
import type { Session } from './session';

export interface Route {
  readonly key?: Key;
  /** Whose call it is. Without a collaborator, the call goes through unrecorded. For a `new`, `self` is `new.target`. */
  collaboratorFor(self: unknown, args: unknown[], isNew: boolean): Collaborator | undefined;
}

const NativeProxy = Proxy;
const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');
const gated = hiddenField<AnyFunction>();

export function behindGates<T>(value: T): T {
  const inner = gated.get(value);
  return inner === undefined ? value : behindGates(inner as T);
}

/** `next` gives what serves the calls that are not this session's. */
export function createGate(session: Session, fn: AnyFunction, route: Route, next = (): AnyFunction => fn): AnyFunction {
  const { key } = route;
  const collaboratorOf = (
    self: unknown,
    args: unknown[],
    isNew: boolean,
    boundary: AnyFunction,
  ): Collaborator | undefined =>
    session.claims(boundary) ? internally(() => route.collaboratorFor(self, args, isNew), boundary) : undefined;
  // A module that was loaded during this run may have kept the gate, and a later run must still see its calls.
  const onward = (): AnyFunction =>
    session.phase === 'ended' && !activity.internal ? (pass(fn) as AnyFunction) : next();

  function call(_fn: AnyFunction, self: unknown, args: unknown[]): unknown {
    const collaborator = collaboratorOf(self, args, false, call);
    if (collaborator === undefined) return apply(onward(), self, args);
    return session.interaction(
      { kind: 'call', collaborator, key, args, self, perform: (given, that) => apply(fn, that, given) },
      call,
    );
  }

  function make(_fn: AnyFunction, args: unknown[], newTarget: AnyFunction): object {
    const target = behindGates(newTarget);
    const collaborator = collaboratorOf(target, args, true, make);
    if (collaborator === undefined) return construct(onward(), args, target);
    return session.interaction(
      { kind: 'new', collaborator, key, args, perform: (given) => construct(fn, given) },
      make,
    ) as object;
  }

  const gate = new NativeProxy(withPromisified(session, fn, route), { apply: call, construct: make as never });
  gated.set(gate, fn);
  return gate;
}

/**
 * `promisify(exec)` gives a function that Node has fixed on `exec`, and a proxy may not hide such a property.
 * So the gate of such a function is a proxy of its heir, which has a gate there too.
 */
function withPromisified(session: Session, fn: AnyFunction, route: Route): AnyFunction {
  const descriptor = Object.getOwnPropertyDescriptor(fn, PROMISIFIED);
  if (descriptor === undefined || descriptor.writable || ('value' in descriptor && descriptor.configurable)) return fn;
  const promisified = Reflect.get(fn, PROMISIFIED);
  if (typeof promisified !== 'function' || promisified === fn) return fn;
  const value = createGate(session, promisified, { ...route, key: route.key ?? PROMISIFIED });
  return Object.defineProperty(Object.setPrototypeOf(fn.bind(undefined), fn), PROMISIFIED, { value });
}

/** The agent keeps one substitute for a function, so runs that overlap share the place. The newest comes first. */
class Queue {
  readonly gates: AnyFunction[] = [];
  private installed: { gate: AnyFunction; undo(): void } | undefined;

  constructor(private readonly fn: AnyFunction) {}

  /** Whether a double of the test's has the place. */
  get isTaken(): boolean {
    return pass(this.fn) !== this.fn && pass(this.fn) !== this.installed?.gate;
  }

  update(): void {
    if (this.isTaken) return;
    this.installed?.undo();
    const [gate] = this.gates;
    this.installed = gate && { gate, undo: replaceFunction(this.fn, gate) };
  }
}

const queues = new WeakMap<AnyFunction, Queue>();

/** Has the agent hand out a gate wherever instrumented code names `fn`. Gives nothing if a double has replaced it. */
export function gateByReference(session: Session, fn: AnyFunction, route: Route): AnyFunction | undefined {
  const queue = queues.get(fn) ?? new Queue(fn);
  queues.set(fn, queue);
  if (queue.isTaken) return undefined;
  const { gates } = queue;
  const gate: AnyFunction = createGate(session, fn, route, () => gates[gates.indexOf(gate) + 1] ?? fn);
  gates.unshift(gate);
  queue.update();
  session.undos.push(() => {
    gates.splice(gates.indexOf(gate), 1);
    queue.update();
  });
  return gate;
}
