// A plain field of a real object gives no sign when it is read. To be stubbed, it becomes an accessor for a while.
import { is, type Key } from '../base/builtins';
import { isAccessor, propertiesOf } from '../base/reflection';
import { hasStub } from '../calls/answering';
import { describeCallsIn } from '../calls/describing';
import { dispatch } from '../calls/dispatcher';
import type { Double, Member } from '../calls/double';
import { canPatch, Patch } from '../replace/patch';
import { currentScope } from '../scope/context';
import { realProperty } from './members';
import { cannotReplace } from './messages';
import { restorables, visibleRestorables } from './restorable';

type Use = { double: Double; kind: 'get' | 'set'; key: Key; value: unknown };

/** An array has too many fields, and the library itself writes those of `Error`. */
function isWatchable(host: object | undefined): host is object {
  return host !== undefined && host !== Error && !Array.isArray(host);
}

function watchFields(double: Double, host: object, onUse: (use: Use) => void): Patch[] {
  const fields = [...propertiesOf(host)].filter(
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
export function whileWatchingFields<T>(onUse: (use: Use) => void, work: () => T): T {
  const doubles = visibleRestorables().flatMap(({ double }) => double ?? []);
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
  let last: Use | undefined;
  const { result } = whileWatchingFields(
    (use) => {
      last = use;
    },
    () => describeCallsIn(thunk),
  );
  return last?.kind === 'get' && is(last.value, result) ? last.double.member('get', last.key) : undefined;
}

/** Lets stubs on a plain field take effect, until the current scope ends. */
export function recordField(getter: Member): void {
  const { double, key } = getter;
  const { host } = double;
  if (host === undefined || getter.declared || getter.real !== undefined) return;
  if (double.open && !Object.hasOwn(host, key)) return;
  if (!canPatch(host, key, 'accessor')) throw cannotReplace(getter.name);

  const patch = new Patch(host, key);
  const setter = double.member('set', key);
  getter.real = realProperty('get', patch);
  setter.real = realProperty('set', patch);
  function get(this: unknown): unknown {
    return hasStub(double, 'get', key) ? dispatch(getter, this, [], get) : patch.read(this);
  }
  function set(this: unknown, value: unknown): void {
    if (hasStub(double, 'get', key)) dispatch(setter, this, [value], set);
    else patch.write(this, value);
  }
  patch.apply({ get, set });
  const remove = (): void => {
    patch.remove();
    getter.real = setter.real = undefined;
  };
  restorables.get(double)?.onRestore(remove);
  currentScope().onClose(remove);
}
