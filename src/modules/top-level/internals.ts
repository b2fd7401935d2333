import { entryPoint, internally } from '../../base/activity';
import { type Key, nodeModule } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import { isProbe } from '../../mocks/probes';
import { Replacement } from '../../replace/replacement';
import { requireAgent } from '../../replace/require-agent';
import { outlineOf, type TopLevel } from '../../replace/runtime/top-level';
import { findModules } from './find-module';
import { originOf } from './linked-places';
import * as report from './messages';
import { commonJsExports, isVariable, type Place, UNREADABLE, valueAt, variablesOf } from './places';
import { replaceEverywhere } from './replace-places';

/** From what `internals` gave to the modules that it shows. */
export const views = hiddenField<readonly TopLevel[]>();

/** The exports count too: tsc makes no variable of `export const`, and nor does `exports.pay = …`. */
function placesIn(top: TopLevel): Map<Key, Place> {
  const holder = commonJsExports(top);
  const places = new Map<Key, Place>(holder && Object.keys(holder).map((key) => [key, { holder, key }]));
  const variables = variablesOf(top);
  for (const [name, variable] of outlineOf(top).exports) {
    if (variables.has(variable) && !places.has(name)) places.set(name, variables.get(variable) as Place);
  }
  for (const [name, variable] of variables) places.set(name, variable);
  return places;
}

/** Without the variables that a compiler added, which the user's own text does not mention. */
function writtenNames(top: TopLevel): string[] {
  const names = [...placesIn(top).keys()] as string[];
  try {
    const words = new Set(
      nodeModule<typeof import('node:fs')>('node:fs')
        ?.readFileSync(top.file, 'utf8')
        .match(/[\p{ID_Continue}$]+/gu),
    );
    return names.filter((name) => words.has(name));
  } catch {
    return names;
  }
}

const namesOf = (modules: readonly TopLevel[]): string[] => [...new Set(modules.flatMap(writtenNames))].sort();

function findPlace(modules: readonly TopLevel[], key: Key): Place | undefined {
  const places = modules.flatMap((top) => placesIn(top).get(key) ?? []);
  const variables = places.filter(isVariable);
  if (new Set(variables.map(valueAt)).size > 1) throw report.ambiguousName(key, variables);
  // Of several modules with the same value, the innermost declares it and the others import it.
  return variables.at(-1) ?? places[0];
}

export function placeInView(modules: readonly TopLevel[], key: Key): Place {
  const place = findPlace(modules, key);
  if (place === undefined) throw report.unknownName(key, modules, namesOf(modules));
  const origin = isVariable(place) ? place : originOf(place);
  if (origin === undefined) throw report.untracedExport(key);
  return origin;
}

function viewOf(modules: readonly TopLevel[]): object {
  function get(_target: object, key: Key): unknown {
    const place = internally(() => findPlace(modules, key), get);
    if (place === undefined) {
      if (typeof key === 'symbol' || isProbe(key) || key in Object.prototype) return undefined;
      throw internally(() => report.unknownName(key, modules, namesOf(modules)), get);
    }
    const value = valueAt(place);
    if (value === UNREADABLE && isVariable(place)) throw internally(() => report.notYetDeclared(place), get);
    return isVariable(place) ? value : Reflect.get(place.holder, place.key);
  }
  function set(_target: object, key: Key, value: unknown): boolean {
    internally(() => {
      const replacement = new Replacement();
      replacement.orNothing(() => replaceEverywhere(replacement, placeInView(modules, key), value));
    }, set);
    return true;
  }
  function refuse(_target: object, key: Key): never {
    throw internally(() => report.viewCannotBeRedefined(key), refuse);
  }
  const has = (_target: object, key: Key): boolean => internally(() => findPlace(modules, key) !== undefined);
  // Node prints a proxy's target, and asks it how.
  const target = {
    [Symbol.for('nodejs.util.inspect.custom')](this: object): object {
      return { ...this };
    },
  };
  return new Proxy(Object.create(target), {
    get,
    set,
    has,
    defineProperty: refuse,
    deleteProperty: refuse,
    ownKeys: () => internally(() => namesOf(modules)),
    getOwnPropertyDescriptor: (_target, key) =>
      has(target, key) ? { value: get(target, key), writable: true, enumerable: true, configurable: true } : undefined,
  });
}

/**
 * Gives a live view of a module's top-level functions, classes and variables, exported or not. It needs the agent.
 *
 * @param module What importing or requiring the module gave; or its specifier, for the copy that loaded last.
 * @throws MisuseError when a name is read that the module does not have. The message lists those that it has.
 * @example
 * const { fee } = internals<{ fee(cents: number): number }>(orders);
 * mockStatic(fee);
 * replace(internals(orders), 'RATE', 0);
 */
export const internals = entryPoint(function internals(module: unknown): object {
  requireAgent('internals()');
  const modules = findModules('internals', module);
  const view = viewOf(modules);
  views.set(view, modules);
  return view;
  // biome-ignore lint/suspicious/noExplicitAny: what a module keeps to itself has no type that a test could import
}) as <T extends object = Record<string, any>>(module: object | string) => T;
