// While recording, every value passes here on its way between the code and the real collaborators.
import { types } from 'node:util';
import { activity, internally } from '../../base/activity';
import { type AnyFunction, apply, getPrototypeOf, type Key } from '../../base/builtins';
import { isClass, nameOf, propertiesOf, prototypeChain } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import { canPatch } from '../../replace/patch';
import { methodSite } from '../../replace/property-sites';
import { type Collaborator, isInPlace, type Result } from '../run/collaborators';
import type { Side } from '../run/context';
import type { Session } from '../run/session';
import { createStandIn } from '../run/stand-in';
import { classNames, plainName } from '../values/classes';
import { kindOf } from '../values/kinds';
import { hasBehaviour, hasClassBehaviour, isBarePromise } from '../values/shape';
import { MirroredCopies } from './mirrored-copies';

/** A function or method of the code's that a collaborator calls. */
export interface Callee {
  readonly fn: AnyFunction;
  /** For a method: its object and its key. */
  readonly holder?: object;
  readonly key?: Key;
}

export interface MembraneEvents {
  callBack(callee: Callee, self: unknown, args: unknown[]): Result;
  /** A collaborator's promise has settled. `deliver` settles the one that the code holds in its place. */
  settled(name: string, result: Result, deliver: (result: Result) => void): void;
  promised(name: string): void;
}

const NativePromise = Promise;
const PROTOCOLS: readonly Key[] = [Symbol.iterator, Symbol.asyncIterator];
const BUILT_IN_WITH_CALLBACKS = /^(?!builtin:)|:(EventEmitter|Stream|Readable|Writable|Duplex|Transform|PassThrough)$/;

export class Membrane {
  readonly copies = new MirroredCopies((value, to) =>
    to === 'code' ? this.forCode(value) : this.forCollaborators(value),
  );
  /** The names of the promises that the code holds in place of the collaborators'. */
  readonly promises = new Map<object, string>();
  /** The code's functions, promises and objects with methods. They come back as themselves. */
  readonly ownedByCode = new Set<object>();
  private readonly counterparts: Record<Side, Map<object, object>> = { code: new Map(), collaborators: new Map() };

  constructor(
    private readonly session: Session,
    private readonly events: MembraneEvents,
  ) {}

  /** The code's own function, where `value` is the wrapper that reports its calls. */
  unwrapped(value: object): object {
    return this.counterparts.code.get(value) ?? value;
  }

  /** Makes a new stand-in, whatever kind of object `real` is. */
  createStandIn(real: object): Collaborator {
    const names = classNames(prototypeChain(getPrototypeOf(real)));
    const label = typeof real === 'function' ? (nameOf(real) ?? 'callable') : plainName(names[0] ?? '') || 'object';
    const name = this.session.collaborators.nextName(label);
    return createStandIn(this.session, {
      name,
      real,
      className: names[0],
      isCallable: typeof real === 'function',
      prototype: () => getPrototypeOf(real),
    });
  }

  /** Reports the calls that collaborators make on the methods of `holder`, an instance that the code gave them. */
  adopt(holder: object): void {
    if (this.ownedByCode.has(holder)) return;
    this.ownedByCode.add(holder);
    const chain = prototypeChain(getPrototypeOf(holder));
    if (activeStandIn(holder) || types.isProxy(holder) || kindOf(holder).tag !== undefined) return;
    if (!BUILT_IN_WITH_CALLBACKS.test(classNames(chain).at(-1) ?? '')) return;
    for (const [key, { value: fn }] of propertiesOf(holder)) {
      const isMethod = typeof fn === 'function' && !isClass(fn) && !this.session.collaborators.find(fn);
      if (!isMethod || (typeof key === 'symbol' && !PROTOCOLS.includes(key)) || !canPatch(holder, key, 'value'))
        continue;
      const site = methodSite(holder, key);
      this.counterparts.code.set(site.trampoline, fn);
      site.add(this.session.replacement, {
        group: site,
        handle: (call) => {
          const proceed = (): unknown => call.proceed(call.self, call.args);
          // The code calls the methods of its own object too, and that is no step.
          return this.session.claims(call.manner.boundary)
            ? proceed()
            : this.report({ fn, holder, key }, call.self, call.args, proceed);
        },
      });
    }
  }

  private forCollaborators(value: object): object | undefined {
    const collaborator = this.session.collaborators.recognize(value);
    if (collaborator) return collaborator.real;
    const own = this.unwrapped(value);
    const known = this.counterparts.collaborators.get(own);
    if (known) return known;
    if (typeof own === 'function' && !isClass(own))
      return this.link(own, this.reporting(own as AnyFunction)).collaborators;
    const isOpaque = typeof own === 'function' || types.isProxy(own) || activeStandIn(own) !== undefined;
    return isOpaque || isBarePromise(own) || hasClassBehaviour(own, kindOf(own)) ? own : undefined;
  }

  private forCode(value: object): object | undefined {
    const collaborator = this.session.collaborators.find(value);
    if (collaborator) return isInPlace(collaborator) ? value : collaborator.value;
    const known = this.counterparts.code.get(value);
    if (known || this.ownedByCode.has(value) || this.promises.has(value)) return known ?? value;
    if (isBarePromise(value)) return this.link(this.follow(value), value).code;
    return hasBehaviour(value) ? this.createStandIn(value).value : undefined;
  }

  private link(code: object, collaborators: object): Record<Side, object> {
    this.counterparts.code.set(collaborators, code);
    this.counterparts.collaborators.set(code, collaborators);
    return { code, collaborators };
  }

  private follow(promise: Promise<unknown>): Promise<unknown> {
    const name = this.session.collaborators.nextName('promise');
    const forCode = new NativePromise((resolve, reject) => {
      const deliver = ({ threw, value }: Result): void => (threw ? reject : resolve)(value);
      this.session.follow('collaborators', promise, (result) => this.events.settled(name, result, deliver));
    });
    this.promises.set(forCode, name);
    this.events.promised(name);
    return forCode;
  }

  /** What collaborators get in the place of a function of the code's. */
  private reporting(fn: AnyFunction): AnyFunction {
    return new Proxy(fn, { apply: (_fn, self, args) => this.report({ fn }, self, args, () => apply(fn, self, args)) });
  }

  private report(callee: Callee, self: unknown, args: unknown[], unreported: () => unknown): unknown {
    if (activity.internal || this.session.phase !== 'running') return unreported();
    const { threw, value } = internally(() => this.events.callBack(callee, self, args));
    if (threw) throw value;
    return value;
  }
}
