// A class does not list its fields. A mock must give `null` for one that holds data, and a method for one that holds a
// function, so ts-mockito looks at how the source of the class uses the name. Suites depend on the outcome.
import type { AnyClass, Key } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import { findDescriptor, propertiesOf, prototypeChain, sourceOf } from '../../base/reflection';
import { isProbe } from '../../mocks/probes';

/** `this.send(`, `send = (` and `this.send = function`. */
const USE_AS_FUNCTION = /(?<=[.\s])[\w$]+(?=\(|\s+=\s+(?:\(|function\b))/g;

const functionNames = hiddenField<Set<Key>>();

function findFunctionNames(type: AnyClass): Set<Key> {
  const descriptors = prototypeChain(type.prototype).flatMap((link) =>
    Object.values(Object.getOwnPropertyDescriptors(link)),
  );
  const functions = [type, ...descriptors.flatMap(({ value, get, set }) => [value, get, set])];
  return new Set(functions.flatMap((fn) => (typeof fn === 'function' && sourceOf(fn).match(USE_AS_FUNCTION)) || []));
}

function functionNamesIn(type: AnyClass): Set<Key> {
  if (functionNames.get(type) === undefined) functionNames.set(type, findFunctionNames(type));
  return functionNames.get(type) as Set<Key>;
}

/** Whether a mock of `type` takes `key` for a field that holds data. */
export function isDataField(type: AnyClass, key: Key): boolean {
  if (typeof key === 'symbol' || isProbe(key) || key in Object.prototype) return false;
  const declared = findDescriptor(type.prototype, key);
  if (declared !== undefined) return 'value' in declared && typeof declared.value !== 'function';
  return !functionNamesIn(type).has(key);
}

/** The names of all that a mock of `type` takes for a method. */
export function methodNamesOf(type: AnyClass): Key[] {
  const declared = propertiesOf(type.prototype);
  const isMethod = (key: Key): boolean => !declared.has(key) || typeof declared.get(key)?.value === 'function';
  return [...new Set([...declared.keys(), ...functionNamesIn(type)])].filter(isMethod);
}
