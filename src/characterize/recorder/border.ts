// While recording, every value passes here on its way between the code and the real collaborators.
import { types } from 'node:util';
import { activity, internally } from '../../base/activity';
import { type AnyFunction, apply, getPrototypeOf, type Key } from '../../base/builtins';
import { isClass, nameOf, propertiesOf, prototypeChain } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import { canPatch, Patch } from '../../replace/patch';
import { type Ending, isInPlace, type Party } from '../run/cast';
import type { Side } from '../run/context';
import type { Session } from '../run/session';
import { createStandIn } from '../run/stand-in';
import { classNames, plainName } from '../values/classes';
import { kindOf } from '../values/kinds';
import { hasClassBehaviour, isBarePromise, isLive } from '../values/shape';
import { Twins } from './twins';

/** A function or method of the code's that a collaborator calls. */
export interface Callee {
  readonly fn: AnyFunction;
  /** For a method: its object and its key. */
  readonly holder?: object;
  readonly key?: Key;
}

export interface BorderEvents {
  callBack(callee: Callee, self: unknown, args: unknown[]): Ending;
  /** A promise of the world's has settled. `deliver` settles the one that the code holds. */
  settled(name: string, ending: Ending, deliver: (ending: Ending) => void): void;
  promised(name: string): void;
}

const NativePromise = Promise;
const PROTOCOLS: readonly Key[] = [Symbol.iterator, Symbol.asyncIterator];
const BUILT_IN_WITH_CALLBACKS = /^(?!builtin:)|:(EventEmitter|Stream|Readable|Writable|Duplex|Transform|PassThrough)$/;

export class Border {
  readonly twins = new Twins((value, to) => (to === 'code' ? this.forCode(value) : this.forWorld(value)));
  /** The names of the promises that the code holds in place of the world's. */
  readonly promises = new Map<object, string>();
  /** The code's functions, promises and objects with methods. They come back as themselves. */
  readonly belongings = new Set<object>();
  private readonly counterparts: Record<Side, Map<object, object>> = { code: new Map(), world: new Map() };

  constructor(
    private readonly session: Session,
    private readonly events: BorderEvents,
  ) {}

  /** The code's own function, for one that was made to report the calls of it. */
  unwrapped(value: object): object {
    return this.counterparts.code.get(value) ?? value;
  }

  /** Makes a new stand-in, whatever kind of object `real` is. */
  admit(real: object): Party {
    const names = classNames(prototypeChain(getPrototypeOf(real)));
    const label = typeof real === 'function' ? (nameOf(real) ?? 'callable') : plainName(names[0] ?? '') || 'object';
    const name = this.session.cast.nextName(label);
    return createStandIn(this.session, {
      name,
      real,
      isCallable: typeof real === 'function',
      prototype: () => getPrototypeOf(real),
    });
  }

  /** An object of the code's cannot be copied, so its methods report in place. */
  adopt(holder: object): void {
    if (this.belongings.has(holder)) return;
    this.belongings.add(holder);
    const chain = prototypeChain(getPrototypeOf(holder));
    if (activeStandIn(holder) || types.isProxy(holder) || kindOf(holder).tag !== undefined) return;
    if (!BUILT_IN_WITH_CALLBACKS.test(classNames(chain).at(-1) ?? '')) return;
    for (const [key, { value: fn }] of propertiesOf(holder)) {
      const isMethod = typeof fn === 'function' && !isClass(fn) && !this.session.cast.find(fn);
      if (!isMethod || (typeof key === 'symbol' && !PROTOCOLS.includes(key)) || !canPatch(holder, key, 'value'))
        continue;
      const patch = new Patch(holder, key).apply({ value: this.reporting({ fn, holder, key }) });
      this.session.undos.push(() => patch.remove());
    }
  }

  private forWorld(value: object): object | undefined {
    const party = this.session.cast.recognize(value);
    if (party) return party.real;
    const own = this.unwrapped(value);
    const known = this.counterparts.world.get(own);
    if (known) return known;
    if (typeof own === 'function' && !isClass(own))
      return this.link(own, this.reporting({ fn: own as AnyFunction })).world;
    const isOpaque = typeof own === 'function' || types.isProxy(own) || activeStandIn(own) !== undefined;
    return isOpaque || isBarePromise(own) || hasClassBehaviour(own, kindOf(own)) ? own : undefined;
  }

  private forCode(value: object): object | undefined {
    const party = this.session.cast.find(value);
    if (party) return isInPlace(party) ? value : party.value;
    const known = this.counterparts.code.get(value);
    if (known || this.belongings.has(value) || this.promises.has(value)) return known ?? value;
    if (isBarePromise(value)) return this.link(this.follow(value), value).code;
    return isLive(value) ? this.admit(value).value : undefined;
  }

  private link(code: object, world: object): Record<Side, object> {
    this.counterparts.code.set(world, code);
    this.counterparts.world.set(code, world);
    return { code, world };
  }

  private follow(promise: Promise<unknown>): Promise<unknown> {
    const name = this.session.cast.nextName('promise');
    const facing = new NativePromise((resolve, reject) => {
      const deliver = ({ threw, value }: Ending): void => (threw ? reject : resolve)(value);
      this.session.follow('world', promise, (ending) => this.events.settled(name, ending, deliver));
    });
    this.promises.set(facing, name);
    this.events.promised(name);
    return facing;
  }

  private reporting(callee: Callee): AnyFunction {
    const { session, events } = this;
    function call(fn: AnyFunction, self: unknown, args: unknown[]): unknown {
      // The code can reach a method too, but only collaborators hold the other functions.
      const isOwnCall = activity.internal || session.phase !== 'running' || (callee.holder && session.claims(call));
      if (isOwnCall) return apply(fn, self, args);
      const { threw, value } = internally(() => events.callBack(callee, self, args));
      if (threw) throw value;
      return value;
    }
    const wrapper = new Proxy(callee.fn, { apply: call });
    this.counterparts.code.set(wrapper, callee.fn);
    return wrapper;
  }
}
