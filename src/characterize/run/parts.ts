// Which members of a collaborator are collaborators too, such as `db.users`.
import { types } from 'node:util';
import { isObject, type Key } from '../../base/builtins';
import { isPlainObject, propertiesOf, tagOf } from '../../base/reflection';
import { canPatch, Patch } from '../../replace/patch';
import { WELL_KNOWN_NAME } from '../values/redaction';
import { hasBehaviour, hasNodeInternals } from '../values/shape';
import { attempt } from './collaborators';
import { isNodeModule } from './holders';

const CONFIGURATION = /(config(uration)?|options|opts|settings|defaults|credentials|auth|headers|connection)$/i;
/** A larger object is data, such as a cache. */
const LARGEST_GROUP = 100;

/** Whether `value` has methods, and every one can be replaced in place. */
export function isReplaceable(value: object): boolean {
  if (types.isProxy(value) || !hasBehaviour(value) || value === globalThis) return false;
  return [...propertiesOf(value)].every(
    ([key, { value: item }]) => typeof item !== 'function' || canPatch(value, key, 'value'),
  );
}

/** Whether a proxy lists its members and lets them be replaced, as Prisma's client does. It is left as it was. */
export function isReplaceableProxy(proxy: object): boolean {
  const { threw, value } = attempt(() => {
    const members = [...propertiesOf(proxy)].filter(([, { value: member }]) => isObject(member));
    for (const [key, { value: member }] of members) new Patch(proxy, key).apply({ value: member }).remove();
    return members.length > 0;
  });
  return !threw && value === true;
}

/** What the whole process shares, such as `console` and `fs`, is no part of an object that holds it. Nor has it parts. */
export function isOfPlatform(value: object): boolean {
  return /^(console|process|Math|Module|global)$/.test(tagOf(value)) || isNodeModule(value) || hasNodeInternals(value);
}

function holdsSecret(object: object, depth: number): boolean {
  return Object.entries(Object.getOwnPropertyDescriptors(object)).some(
    ([key, { value }]) => WELL_KNOWN_NAME.test(key) || (depth > 0 && isData(value) && holdsSecret(value, depth - 1)),
  );
}

function isData(value: unknown): value is object {
  return !types.isProxy(value) && isPlainObject(value) && !hasBehaviour(value);
}

const isPublic = (key: Key): key is string => typeof key === 'string' && !/^[_$]/.test(key);

/**
 * Whether the field `key` holds a part: an object with methods, or configuration with a secret in it.
 * As a part, configuration is not written whole. Only the fields that the code reads are.
 */
export function isPart(key: Key, value: unknown): value is object {
  if (!isPublic(key) || typeof value !== 'object' || value === null) return false;
  if (types.isProxy(value)) return isReplaceableProxy(value);
  if (isData(value)) return CONFIGURATION.test(key) && Object.isExtensible(value) && holdsSecret(value, 3);
  return !isOfPlatform(value) && isReplaceable(value);
}

/** The fields of a small plain object that only groups others, as `billing` does in `db.billing.invoices`. */
export function groupedFields(key: Key, value: unknown): [string, unknown][] {
  const fields = isPublic(key) && isData(value) ? Object.entries(value) : [];
  return fields.length <= LARGEST_GROUP ? fields : [];
}
