// A plain field of a real object gives no sign when it is read. To be stubbed, it becomes an accessor for a while.
import { is, type Key } from '../base/builtins';
import { isAccessor, propertiesOf } from '../base/reflection';
import { hasStub } from '../calls/answering';
import type { Double, Member } from '../calls/double';
import { progress } from '../calls/progress';
import { canPatch, Patch } from '../replace/patch';
import { propertySites } from '../replace/property-sites';
import { Replacement, visibleReplacements } from '../replace/replacement';
import { onlyFor } from '../replace/site';
import { descriptorInScope } from '../replace/values';
import { layerOf } from './member-layer';
import { cannotReplace } from './messages';

type FieldUse = { double: Double; kind: 'get' | 'set'; key: Key; value: unknown };

/** An array has too many fields, and the library itself writes those of `Error`. */
function isWatchable(host: object | undefined): host is object {
  return host !== undefined && host !== Error && !Array.isArray(host) && host !== globalThis.process?.env;
}

function watchFields(double: Double, host: object, onUse: (use: FieldUse) => void): Patch[] {
  const fields = [...propertiesOf(host, descriptorInScope)].filter(
    ([key, descriptor]) =>
      !isAccessor(descriptor) && typeof descriptor.value !== 'function' && canPatch(host, key, 'accessor'),
  );
  return fields.map(([key, { value }]) => {
    const get = (): unknown => {
      onUse({ double, kind: 'get', key, value });
      return value;
    };
    return new Patch(host, key).apply({ get, set: (next) => onUse({ double, kind: 'set', key, value: next }) });
  });
}

/** Runs `work` while the plain fields of all spies report their use, and take no writes. */
export function whileWatchingFields<T>(onUse: (use: FieldUse) => void, work: () => T): T {
  const doubles = visibleReplacements().flatMap(({ double }) => (double as Double | undefined) ?? []);
  const patches = doubles.flatMap((double) =>
    isWatchable(double.host) ? watchFields(double, double.host, onUse) : [],
  );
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
