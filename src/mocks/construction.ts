import { entryPoint, internally } from '../base/activity';
import { type AnyClass, type AnyFunction, apply, construct, isObject, type Key } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { isNative, nameOf, tagOf } from '../base/reflection';
import type { ClassOf, ConstructorArgs, Given } from '../base/types';
import { dispatch } from '../calls/dispatcher';
import { type Double, ITSELF, type Member } from '../calls/double';
import { behindSwap, constructions, handles, hiddenClasses } from '../calls/lookup';
import { aBoolean, aFunction, expectOptions } from '../errors/arguments';
import { canPatch, isInChainOf, Patch } from '../replace/patch';
import { isAgentActive, requireAgent } from '../replace/require-agent';
import { interceptConstruction } from '../replace/runtime/replacements';
import { currentScope } from '../scope/context';
import { isCopyOfModule } from './by-reference';
import { beginInPlace, patchFor, refuseIfMocked } from './in-place';
import { type ConstructionOptions, Instances } from './instances';
import { cannotReplace, notAClassToConstruct } from './messages';
import { hasInstances } from './mock';
import { DOUBLE_RULES } from './options';
import { asHandle, type Handle } from './restorable';

export interface ConstructionHandle<T> extends Handle {
  /** The instances made so far, in order. The array keeps up to date. */
  readonly instances: readonly T[];
  /** Stubs on it serve every instance, and verifying it counts across all. */
  readonly anyInstance: T;
}

const RULES = { ...DOUBLE_RULES, onConstruct: aFunction, subclasses: aBoolean };
const NativeProxy = Proxy;

/** `type` in all but its `new`. */
function interceptedClass(type: AnyClass, double: Double): AnyClass {
  const member = double.methods[ITSELF] as Member;
  const handler: ProxyHandler<AnyClass> = {
    construct(_type, args, newTarget): object {
      // Any other `new.target` means the `super()` of a subclass, which the agent intercepts if it is asked to.
      if (behindSwap(newTarget) !== type) return construct(type, args, newTarget);
      return dispatch(member, type, args, handler.construct as AnyFunction) as object;
    },
    // Many ES5 constructors may be called without `new`.
    apply(_type, self, args): unknown {
      if (isInChainOf(type.prototype, self) || internally(() => isNative(type))) return apply(type, self, args);
      return dispatch(member, type, args, handler.apply as AnyFunction);
    },
  };
  const intercepted = new NativeProxy(type, handler);
  hiddenClasses.set(intercepted, type);
  return intercepted;
}

function interceptEverywhere(type: AnyClass, double: Double, subclasses: boolean): () => void {
  const intercepted = interceptedClass(type, double);
  const ofSubclasses = subclasses ? hiddenField<AnyClass>() : undefined;
  return interceptConstruction((candidate) => {
    if (candidate === type) return intercepted;
    if (ofSubclasses === undefined || !isInChainOf(type.prototype, candidate.prototype)) return undefined;
    if (constructions.get(behindSwap(candidate))?.active) return undefined;
    if (ofSubclasses.get(candidate) === undefined) ofSubclasses.set(candidate, interceptedClass(candidate, double));
    return ofSubclasses.get(candidate);
  });
}

function replaceConstruction(caller: string, args: unknown[], isSpy: boolean): ConstructionHandle<unknown> {
  const key = typeof args[1] === 'string' || typeof args[1] === 'symbol' ? args[1] : undefined;
  const holder = key !== undefined && isObject(args[0]) ? args[0] : undefined;
  const type = behindSwap(key === undefined ? args[0] : holder && Reflect.get(holder, key));
  if (!hasInstances(type)) throw notAClassToConstruct(caller, type, key);
  const options = expectOptions(`${caller}()`, args[holder ? 2 : 1] as ConstructionOptions, RULES);
  refuseIfMocked(constructions.get(type));

  const canSwap = holder !== undefined && isSwappable(holder, key as Key);
  if (holder !== undefined && !canSwap && !isAgentActive()) throw cannotReplace(String(key));
  if (!canSwap || options.subclasses)
    requireAgent(`${caller}(${nameOf(type) ?? 'class'}${canSwap ? ') with subclasses' : ')'}`);

  const instances = new Instances(type, options, isSpy);
  const { double, list, anyInstance } = instances;
  const restorable = beginInPlace(double);
  restorable.onRestore(() => {
    anyInstance.active = false;
  });
  if (isAgentActive()) restorable.change(() => interceptEverywhere(type, double, options.subclasses === true));
  if (canSwap) patchFor(double, new Patch(holder, key as Key), { value: interceptedClass(type, double) });
  constructions.set(type, double);
  const members = {
    get instances(): unknown[] {
      return internally(() => list.seenFrom(currentScope()));
    },
    anyInstance: anyInstance.value,
  };
  handles.set(members, double);
  return asHandle(members, restorable);
}

function isSwappable(holder: object, key: Key): boolean {
  return tagOf(holder) !== 'Module' && !isCopyOfModule(holder) && canPatch(holder, key, 'value');
}

type InstanceOf<Class> = Class extends { prototype: infer T } ? T : never;

export interface ConstructionMocker {
  <T, Class = unknown>(
    type: ClassOf<T> & Class,
    options?: ConstructionOptions<Given<T>, ConstructorArgs<Class>>,
  ): ConstructionHandle<T>;
  <Holder extends object, Name extends keyof Holder>(
    holder: Holder,
    name: Name,
    options?: ConstructionOptions<InstanceOf<Holder[Name]>, ConstructorArgs<Holder[Name]>>,
  ): ConstructionHandle<InstanceOf<Holder[Name]>>;
}

/**
 * Each `new` of the class runs no constructor, and gives a mock of its own.
 *
 * @example
 * const pools = mockConstruction(Pool);
 * when(pools.anyInstance.size()).thenReturn(3);
 */
export const mockConstruction = entryPoint(function mockConstruction(...args: unknown[]) {
  return replaceConstruction('mockConstruction', args, false);
}) as ConstructionMocker;

/** Each `new` of the class runs the real constructor, and gives a spy. */
export const spyConstruction = entryPoint(function spyConstruction(...args: unknown[]) {
  return replaceConstruction('spyConstruction', args, true);
}) as ConstructionMocker;
