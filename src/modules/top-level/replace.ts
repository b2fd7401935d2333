import { entryPoint } from '../../base/activity';
import { getOwnPropertyDescriptor, is, isObject, type Key } from '../../base/builtins';
import { standIns } from '../../base/stand-in';
import { agentAbsent } from '../../replace/agent-messages';
import { explainingRefusals } from '../../replace/messages';
import { isModule } from '../../replace/module-objects';
import { asHandle, type Handle, type Owner, Replacement } from '../../replace/replacement';
import { isAgentActive } from '../../replace/require-agent';
import { VariableSite } from '../../replace/variable-site';
import { placeInView, views } from './internals';
import { originOf } from './linked-places';
import * as report from './messages';
import { isField, valueAt } from './places';
import { replaceEverywhere, siteFor } from './replace-places';

type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** `const LIMIT = 5` has the type `5`, but any number will do in its place. A union such as `'on' | 'off'` is kept. */
type Widened<T> =
  true extends IsUnion<T>
    ? T
    : T extends string
      ? string
      : T extends number
        ? number
        : T extends boolean
          ? boolean
          : T extends bigint
            ? bigint
            : T;

type KeyOf<Holder> = Holder extends { globalThis: unknown } ? keyof Holder | (string & {}) | symbol : keyof Holder;
type ValueOf<Holder, K> = K extends keyof Holder ? Widened<Holder[K]> : unknown;

/**
 * Gives a property, an environment variable, a global or a module's variable another value, until the scope ends.
 * With a module namespace or `internals(module)` it reaches a `const` too, for the module's own code and for its importers.
 *
 * @throws MisuseError if the key is unknown, or if some code would go on seeing the old value.
 * @example
 * replace(config, 'retries', 0);
 * replace(process.env, 'API_KEY', 'test');
 * replace(internals(orders), 'FEE', 0);
 */
export const replace = entryPoint(function replace(...args: [holder: unknown, key: unknown, value: unknown]): Handle {
  const [holder, given, value] = args;
  if (!isObject(holder)) throw report.notAHolder(holder);
  const key = typeof given === 'number' ? String(given) : given;
  if ((typeof key !== 'string' && typeof key !== 'symbol') || args.length < 3) throw report.badReplaceArguments();
  const replacement = new Replacement();
  replacement.orNothing(() => explainingRefusals('replace()', () => replaceIn(replacement, holder, key, value)));
  return asHandle({}, replacement);
}) as <Holder extends object, K extends KeyOf<Holder>>(holder: Holder, key: K, value: ValueOf<Holder, K>) => Handle;

function replaceIn(owner: Owner, holder: object, key: Key, value: unknown): void {
  const modules = views.get(holder);
  if (modules) replaceEverywhere(owner, placeInView(modules, key), value);
  else if (isEnvironment(holder)) replaceInEnvironment(owner, holder, key, value);
  else replaceMember(owner, holder, key, value);
}

function replaceMember(owner: Owner, holder: object, key: Key, value: unknown): void {
  const property = { holder, key };
  // A proxy may make up a value for a key that it does not admit to having.
  if (!(key in holder) && valueAt(property) === undefined && !mayLackKeys(holder)) throw report.noSuchKey(holder, key);
  // Without the agent, only the export would change, and the module's own code would go on with the real value.
  if (isModule(holder) && !isAgentActive()) throw agentAbsent(`replace() of the export "${String(key)}"`);
  const origin = originOf(property);
  if (origin === undefined) throw report.untracedExport(key);
  replaceEverywhere(owner, origin, value);
  if (is(valueAt(property), value)) return;
  // The namespace that the test holds may be a compiler's copy of the exports.
  if (isModule(holder) && isField(property) && getOwnPropertyDescriptor(holder, key)?.configurable) {
    replaceEverywhere(owner, property, value);
  } else if (origin !== property) throw report.untracedExport(key);
}

/** A mock knows no keys in advance. The others' depend on where the code runs: `fetch`, `process.stdout.isTTY`. */
function mayLackKeys(holder: object): boolean {
  if (standIns.get(holder) !== undefined) return true;
  return holder === globalThis || holder === globalThis.process || [0, 1, 2].includes((holder as { fd: number }).fd);
}

type Environment = Record<string, string | undefined>;

const isEnvironment = (holder: object): holder is Environment => holder === globalThis.process?.env;

function replaceInEnvironment(owner: Owner, environment: Environment, key: Key, value: unknown): void {
  if (typeof key !== 'string' || !/^[^=\0]+$/.test(key)) throw report.badEnvironmentName(key);
  if (value !== undefined && (typeof value !== 'string' || value.includes('\0'))) {
    throw report.badEnvironmentValue(key, value);
  }
  function write(given: unknown): void {
    if (given === undefined) delete environment[key as string];
    else environment[key as string] = given as string;
  }
  const site = siteFor(environment, key, () => new VariableSite(() => environment[key], write, true));
  if (site.conflictsWith(owner.scope, value)) throw report.environmentConflict(key);
  site.add(owner, value);
}
