// A plain field of a real object gives no sign when it is read. To be stubbed, it becomes an accessor for a while.
import { is, type Key } from '../base/builtins';
import { isWellKnownSymbol, propertiesOf, tagOf } from '../base/reflection';
import { hasStub } from '../calls/answering';
import type { Double, Member } from '../calls/double';
import { progress } from '../calls/progress';
import { canPatch, Patch, unpatchedDescriptor } from '../replace/patch';
import { propertySites } from '../replace/property-sites';
import { Replacement, visibleReplacements } from '../replace/replacement';
import { onlyFor } from '../replace/site';
import { descriptorInScope, hasReplacedValue } from '../replace/values';
import { layerOf } from './member-layer';
import { cannotReplace } from './messages';

type FieldUse = { double: Double; kind: 'get' | 'set'; key: Key; value: unknown };

/** A list has too many fields, and the library itself writes those of `Error`. */
function isWatchable(host: object | undefined): host is object {
  return host !== undefined && host !== Error && !Array.isArray(host) && !ArrayBuffer.isView(host);
}

/** A field is one also while a stub or a value, of this test or another, has made it an accessor. */
function describeField(holder: object, key: Key): PropertyDescriptor | undefined {
  return (hasReplacedValue(holder, key) ? descriptorInScope : unpatchedDescriptor)(holder, key);
}

/** While it is in place, `key` gives `value` and tells of each use. */
function watch(host: object, key: Key, value: unknown, onUse: (kind: 'get' | 'set', value: unknown) => void): Patch[] {
  // A `Storage` would keep the definition of an inherited key as an item.
  const isOffLimits = isWellKnownSymbol(key) || (tagOf(host) === 'Storage' && !Object.hasOwn(host, key));
  if (isOffLimits || !canPatch(host, key, 'accessor')) return [];
  const get = (): unknown => {
    onUse('get', value);
    return value;
  };
  try {
    return [new Patch(host, key).apply({ get, set: (next) => onUse('set', next) })];
  } catch {
    // It takes no accessor, as with `process.env`. `when` then says that it describes nothing.
    return [];
  }
}

function watchFields(double: Double, host: object, onUse: (use: FieldUse) => void): Patch[] {
  return [...propertiesOf(host, describeField)].flatMap(([key, { value, ...descriptor }]) => {
    const isField = 'writable' in descriptor && typeof value !== 'function' && !hasStub(double, 'get', key);
    return isField ? watch(host, key, value, (kind, used) => onUse({ double, kind, key, value: used })) : [];
  });
}

/** So that a block can tell that `db.commit;` names a method and does not call it. */
function watchMethods(double: Double, host: object, onUse: (use: FieldUse) => void): Patch[] {
  return Reflect.ownKeys(double.methods).flatMap((key) => {
    const value = Object.getOwnPropertyDescriptor(host, key)?.value;
    if (typeof value !== 'function') return [];
    return watch(host, key, value, (kind, used) =>
      kind === 'get' ? progress.noteRead(double.methods[key]) : onUse({ double, kind, key, value: used }),
    );
  });
}

/** Runs `work` while the plain fields and the methods of all spies report their use, and take no writes. */
export function whileWatchingFields<T>(onUse: (use: FieldUse) => void, work: () => T): T {
  const doubles = visibleReplacements().flatMap(({ double }) => (double as Double | undefined) ?? []);
  const patches = doubles.flatMap((double) => {
    const { host } = double;
    return isWatchable(host) ? [...watchFields(double, host, onUse), ...watchMethods(double, host, onUse)] : [];
  });
  try {
    return work();
  } finally {
    for (const patch of patches) patch.remove();
  }
}

/** Runs `thunk` once more, to see which field of which spy it gives. */
export function fieldReadBy(thunk: () => unknown): Member | undefined {
  let last: FieldUse | undefined;
  const { result } = whileWatchingFields(
    (use) => {
      last = use;
    },
    () => progress.describeCallsIn(thunk),
  );
  return last?.kind === 'get' && is(last.value, result) ? last.double.member('get', last.key) : undefined;
}

/** Lets stubs on a plain field take effect, until the current scope ends. */
export function recordField(getter: Member): void {
  const { double, key } = getter;
  const { host } = double;
  if (host === undefined || getter.declared || (double.open && !Object.hasOwn(host, key))) return;
  if (!canPatch(host, key, 'accessor')) throw cannotReplace(getter.name);
  const replacement = new Replacement();
  double.replacement?.onRestore(() => replacement.restore());
  const isStubbed = (): boolean => hasStub(double, 'get', key);
  const sites = propertySites(host, key);
  for (const kind of ['get', 'set'] as const)
    sites[kind].add(replacement, onlyFor(isStubbed, layerOf(double.member(kind, key))));
}
