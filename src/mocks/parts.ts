// The objects that a target holds and that are mocked with it: `fs.promises` always, and under `deep` all with methods.
import { hiddenField } from '../base/hidden-field';
import { classOf, isNative, propertiesOf } from '../base/reflection';
import { Double } from '../calls/double';
import { builtInModuleName } from '../replace/module-objects';
import { unpatchedDescriptor } from '../replace/patch';
import { isMethod, type TargetProperty } from './target-members';

const isPublic = (key: string | symbol): boolean => typeof key === 'string' && !key.startsWith('_');

/** Not a value such as a date or a list, and not what a `_name` keeps private or the whole process shares. */
function mayBePart({ key, value }: TargetProperty): boolean {
  if (!isPublic(key) || typeof value !== 'object' || value === null) return false;
  const type = classOf(value);
  const isPlatforms =
    type !== undefined && type.name !== 'Object' && (isNative(type) || Reflect.get(globalThis, type.name) === type);
  return !isPlatforms && ![globalThis, console, globalThis.process].includes(value);
}

function holdsMethods(object: object, seen: Set<object>): boolean {
  if (seen.has(object)) return false;
  seen.add(object);
  return [...propertiesOf(object, unpatchedDescriptor)].some(
    ([key, { value }]) =>
      (isMethod(value) && isPublic(key)) || (mayBePart({ key, value }) && holdsMethods(value, seen)),
  );
}

export function partsOf(target: object, properties: readonly TargetProperty[], deep: boolean): TargetProperty[] {
  // Node's promise functions are built on its callback ones, and would wait for ever on those mocks.
  const hasPromises = properties.some(({ key }) => key === 'promises') && builtInModuleName(target) !== undefined;
  const promises = hasPromises ? [{ key: 'promises', value: Reflect.get(target, 'promises') }] : [];
  const isPart = (property: TargetProperty): boolean =>
    mayBePart(property) &&
    !promises.some(({ key }) => key === property.key) &&
    holdsMethods(property.value, new Set()) &&
    builtInModuleName(property.value) === undefined;
  return deep ? [...promises, ...properties.filter(isPart)] : promises;
}

function covers(whole: Double, other: Double): boolean {
  return (
    whole === other || [...(whole.parts?.values() ?? [])].some((part) => part instanceof Double && covers(part, other))
  );
}

/** Lets verifying `whole` cover `part`, unless that is a reference back to one of its own holders. */
export function addPart(whole: Double, key: string | symbol, part: Double): void {
  if (!covers(part, whole)) whole.parts = (whole.parts ?? new Map()).set(key, part);
}

/** On a part that no test has asked for by name: tells its whole of a double that takes its place. */
export const implicitParts = hiddenField<(successor: Double) => void>();
