// The fields that `tested` fills after the constructor has run, as a container does for `@Inject()`.
import { type AnyClass, isObject, type Key } from '../base/builtins';
import { classOf, isPlainObject, nameOf, prototypeChain, sourceOf } from '../base/reflection';
import { misuse } from '../errors/errors';

/** What `emitDecoratorMetadata` recorded, where reflect-metadata is loaded. */
export function metadataOf(name: string, target: object, key?: Key): unknown {
  return (Reflect as { getMetadata?(name: string, target: object, key?: Key): unknown }).getMetadata?.(
    name,
    target,
    key,
  );
}

/** A misspelt name would leave the real collaborator in its place. A field that nothing sets is known by its uses. */
function isFieldOf(subject: object, key: string): boolean {
  const methods = prototypeChain(subject).flatMap((link) => Object.values(Object.getOwnPropertyDescriptors(link)));
  const mentions = (fn: unknown): boolean =>
    typeof fn === 'function' &&
    sourceOf(fn)
      .split(/[^\w$]+/)
      .includes(key);
  return (
    key in subject ||
    metadataOf('design:type', subject, key) !== undefined ||
    methods.some(({ value }) => mentions(value))
  );
}

function typeOfField(subject: object, key: string): unknown {
  const current = Reflect.get(subject, key);
  const isInstance = isObject(current) && typeof current !== 'function' && !isPlainObject(current);
  return isInstance ? classOf(current) : metadataOf('design:type', subject, key);
}

/** Sets each field to its given value, or else to what `mockOf` makes for its type. Gives them by name. */
export function fillFields(
  subject: object,
  wanted: readonly string[] | object,
  mockOf: (type: unknown, name: string) => unknown,
): Record<string, unknown> {
  const given = Array.isArray(wanted) ? wanted.map((key) => [key, undefined]) : Object.entries(wanted);
  const name = nameOf(classOf(subject) as AnyClass) ?? 'the class';
  const filled = given.map(([key, value]) => {
    if (typeof key !== 'string' || key.startsWith('#') || !isFieldOf(subject, key)) {
      const remedy = 'Check the name. A #private field cannot be set: use mockConstruction() for what it holds.';
      throw misuse(`tested() cannot fill "${String(key)}": ${name} has no such field.`, remedy);
    }
    const field = value === undefined ? mockOf(typeOfField(subject, key), key) : value;
    if (!Reflect.set(subject, key, field) && !Reflect.defineProperty(subject, key, { value: field })) {
      throw misuse(
        `tested() cannot fill "${key}": the instance of ${name} is frozen.`,
        'Use mockConstruction() for what it holds.',
      );
    }
    return [key, field];
  });
  return Object.fromEntries(filled);
}
