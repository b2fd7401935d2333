import { entryPoint, internally } from '../base/activity';
import { type AnyClass, type AnyFunction, getPrototypeOf, isObject, type Key } from '../base/builtins';
import { nameOf, tagOf } from '../base/reflection';
import type { ClassOf, ConstructorArgs, Given } from '../base/types';
import { dispatch } from '../calls/dispatcher';
import { type Double, ITSELF, type Member, type RealCode } from '../calls/double';
import { constructions, handles } from '../calls/lookup';
import { aBoolean, aFunction, expectOptions } from '../errors/arguments';
import { constructionSite, leadsToClass, watchSubclasses } from '../replace/construction-site';
import { isSameOrCopy } from '../replace/definitions';
import { explainingRefusals } from '../replace/messages';
import { isCopyOfModule } from '../replace/module-objects';
import { canPatch, patchFor } from '../replace/patch';
import { asHandle, type Handle } from '../replace/replacement';
import { isAgentActive, requireAgent } from '../replace/require-agent';
import { type Layer, onlyFor, type SiteCall } from '../replace/site';
import { originalOf } from '../replace/trampoline';
import { currentScope } from '../scope/context';
import { adoptAtFirstUse } from './existing-instances';
import { beginInPlace, refuseIfMocked } from './in-place';
import { type ConstructionOptions, Instances } from './instances';
import { layerOf } from './member-layer';
import { cannotReplace, notAClassToConstruct } from './messages';
import { hasInstances } from './mock';
import { DOUBLE_RULES } from './options';
import { ownConstructions } from './own-constructions';

export interface ConstructionHandle<T> extends Handle {
  /** The instances made so far, in order. The array keeps up to date. */
  readonly instances: readonly T[];
  /** Stubs on it serve every instance, and verifying it counts across all. */
  readonly anyInstance: T;
}

const RULES = { ...DOUBLE_RULES, onConstruct: aFunction, subclasses: aBoolean, existing: aBoolean };

/** Takes the `new` of `type` for `double`, and leaves the other uses of the class to the real one. */
function constructionLayer(type: AnyClass, double: Double, subclasses: boolean): Layer {
  const member = double.methods[ITSELF] as Member;
  const isMeant = ({ self, manner: { newTarget, callee } }: SiteCall): boolean => {
    // Many ES5 constructors may be called without `new`, but `Parent.call(this)` is a subclass's `super()`.
    if (newTarget === undefined)
      return !member.isBuiltIn && !(isObject(self) && leadsToClass(getPrototypeOf(self), type));
    return newTarget === callee && (subclasses || isSameOrCopy(callee, type));
  };
  return onlyFor(isMeant, {
    ...layerOf(member),
    handle(call) {
      const { args, manner } = call;
      // The `this` of a `new` is the class; the real constructor may be run with another `new.target`.
      const real: RealCode = (newTarget, given) =>
        call.proceed(undefined, given, { ...manner, newTarget: newTarget as AnyFunction });
      return dispatch(member, manner.callee, args, manner.boundary, undefined, real);
    },
  });
}

function replaceConstruction(caller: string, args: unknown[], isSpy: boolean): ConstructionHandle<unknown> {
  const key = typeof args[1] === 'string' || typeof args[1] === 'symbol' ? args[1] : undefined;
  const holder = key !== undefined && isObject(args[0]) ? args[0] : undefined;
  const type = originalOf(key === undefined ? args[0] : holder && Reflect.get(holder, key));
  if (!hasInstances(type)) throw notAClassToConstruct(caller, type, key);
  const options = expectOptions(`${caller}()`, args[holder ? 2 : 1] as ConstructionOptions, RULES);
  const handleOf = ownConstructions.get(type);
  if (handleOf) return handleOf(caller, options) as ConstructionHandle<unknown>;
  refuseIfMocked(constructions.get(type));

  const canSwap = holder !== undefined && isSwappable(holder, key as Key);
  if (holder !== undefined && !canSwap && !isAgentActive()) throw cannotReplace(String(key));
  if (!canSwap || options.subclasses)
    requireAgent(`${caller}(${nameOf(type) ?? 'class'}${canSwap ? ') with subclasses' : ')'}`);

  const instances = new Instances(type, options, isSpy);
  const { double, list, anyInstance } = instances;
  const replacement = beginInPlace(double);
  anyInstance.replacement = replacement;
  replacement.orNothing(() => {
    const site = constructionSite(type);
    const { subclasses = false, existing } = options;
    site.add(replacement, constructionLayer(type, double, subclasses));
    if (subclasses) replacement.change(() => watchSubclasses(type));
    if (existing) adoptAtFirstUse(replacement, type, subclasses, (instance) => instances.adoptExisting(instance));
    replacement.onRestore(() => instances.handOver());
    if (canSwap) patchFor(replacement, holder, key as Key, { value: site.trampoline });
  });
  constructions.add(type, double);
  const members = {
    get instances(): unknown[] {
      return internally(() => list.seenFrom(currentScope()));
    },
    anyInstance: anyInstance.value,
  };
  handles.set(members, double);
  return asHandle(members, replacement);
}

function isSwappable(holder: object, key: Key): boolean {
  return tagOf(holder) !== 'Module' && !isCopyOfModule(holder) && canPatch(holder, key, 'value');
}

type InstanceOf<Class> = Class extends { prototype: infer T } ? T : never;

export interface ConstructionMocker {
  // biome-ignore lint/suspicious/noExplicitAny: the instances of an untyped class, as from mockModule('pg'), are untyped too
  <T = any, Class = unknown>(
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
  return explainingRefusals('mockConstruction()', () => replaceConstruction('mockConstruction', args, false));
}) as ConstructionMocker;

/**
 * Each `new` of the class runs the real constructor, and gives a spy.
 *
 * @example
 * const carts = spyConstruction(Cart);
 * checkOut();
 * verify(carts.instances[0]).total();
 */
export const spyConstruction = entryPoint(function spyConstruction(...args: unknown[]) {
  return explainingRefusals('spyConstruction()', () => replaceConstruction('spyConstruction', args, true));
}) as ConstructionMocker;
