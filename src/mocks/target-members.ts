// Lists the methods and accessors of an object that is to be doubled in place, or says why they cannot all be.
import { asUser } from '../base/activity';
import { type AnyFunction, isProxy, type Key } from '../base/builtins';
import { isAccessor, isClass, propertiesOf, prototypeChain, sourceOf } from '../base/reflection';
import { makesCalls } from '../base/source-text';
import { builtInModuleName, isModule } from '../replace/module-objects';
import { unpatchedDescriptor } from '../replace/patch';
import { membersMadeOnDemand } from './messages';

export interface TargetProperty extends PropertyDescriptor {
  readonly key: Key;
  /** Its getter loads the value, and then replaces itself. */
  readonly isLazy?: boolean;
}

function readOnce(target: object, key: Key, descriptor: PropertyDescriptor): unknown {
  try {
    return asUser(() => descriptor.get?.call(target));
  } catch {
    return undefined;
  } finally {
    if (descriptor.configurable && Object.getOwnPropertyDescriptor(target, key)?.get === undefined) {
      Reflect.defineProperty(target, key, descriptor);
    }
  }
}

/** A proxy that answers every name, as an RPC client does, would keep real members that no list shows. */
function refuseUnlistedMembers(target: object, listed: number): void {
  if (!prototypeChain(target).some(isProxy)) return;
  let madeUp: unknown;
  try {
    madeUp = Reflect.get(target, 'aNameThatNoObjectHas');
  } catch {
    // It refuses unknown names, so it has a list.
  }
  if (Object(madeUp) === madeUp || (listed === 0 && typeof target !== 'function')) throw membersMadeOnDemand();
}

/**
 * The properties of `target`, own and inherited, as they are without any test's patches, but for those in `props`.
 * With `readsExports`, a getter that only hands out an export shows as its value. So does one that cannot be replaced.
 */
export function propertiesOfTarget(target: object, props: object = {}, readsExports = false): TargetProperty[] {
  const properties = propertiesOf(target, unpatchedDescriptor);
  refuseUnlistedMembers(target, properties.size);
  const holdsExports = isModule(target);
  const seen = (key: Key, descriptor: PropertyDescriptor): TargetProperty => {
    const { get, configurable, enumerable } = descriptor;
    if (get === undefined || typeof key === 'symbol' || !unpatchedDescriptor(target, key))
      return { ...descriptor, key };
    const isLazy = /\brequire\(/.test(sourceOf(get));
    const isExport = holdsExports || isLazy;
    // Reading a fixed getter is the only way to learn whether it gives a function, but must run no real work.
    const isRead = configurable
      ? readsExports && isExport && (enumerable || isClass(target))
      : isExport || !makesCalls(get) || builtInModuleName(target) !== undefined;
    return isRead ? { key, isLazy, enumerable, value: readOnce(target, key, descriptor) } : { ...descriptor, key };
  };
  return [...properties].flatMap(([key, descriptor]) => (Object.hasOwn(props, key) ? [] : seen(key, descriptor)));
}

/** A class that a property holds is a value, not a method. */
export function isMethod(value: unknown): value is AnyFunction {
  return typeof value === 'function' && !isClass(value);
}

export function isMember(property: TargetProperty): boolean {
  return isAccessor(property) || isMethod(property.value);
}
