// One value of a module is often held in several places: a variable, its export, and the variables of its importers.
import { getOwnPropertyDescriptor, is, isObject, type Key } from '../../base/builtins';
import { tagOf } from '../../base/reflection';
import { isCopyOfModule, isModule } from '../../replace/module-objects';
import { unpatchedDescriptor } from '../../replace/patch';
import { outlineOf, type TopLevel, topLevels } from '../../replace/runtime/top-level';
import { modulesExporting } from './find-module';
import {
  commonJsExports,
  isField,
  isVariable,
  type Place,
  type Property,
  sourceIn,
  type Variable,
  valueAt,
  variablesOf,
} from './places';

/** `const { key: variable } = source`, at the top level of a module. */
export interface Copy {
  readonly variable: Variable;
  readonly source: Property;
}

function copiesIn(top: TopLevel): Copy[] {
  if (top.sources.length === 0) return [];
  return outlineOf(top).copies.flatMap(([name, key, index]) => {
    const [variable, holder] = [variablesOf(top).get(name), top.sources[index]];
    return variable && isObject(holder) ? [{ variable, source: { holder, key } }] : [];
  });
}

export function allCopies(): Copy[] {
  return [...topLevels()].flatMap(copiesIn);
}

/** The pairs of an export's name and a variable. Beside those that the source shows, a field of the same name and value. */
function exportsOf(top: TopLevel): (readonly [name: string, variable: string])[] {
  const holder = commonJsExports(top);
  const namesakes = [...variablesOf(top).values()].filter((variable) => {
    const field = holder && unpatchedDescriptor(holder, variable.name);
    return field !== undefined && 'value' in field && is(field.value, valueAt(variable));
  });
  return [...outlineOf(top).exports, ...namesakes.map(({ name }) => [name, name] as const)];
}

function variablesExportedAs(top: TopLevel, key: Key): Variable[] {
  return exportsOf(top).flatMap(([name, variable]) => (name === key && variablesOf(top).get(variable)) || []);
}

/** The places that have to change with `place`, short of the variables of importers. Ask before it changes. */
export function placesLinkedTo(place: Place): Place[] {
  if (!isVariable(place)) return [...copiedNamespaces(place), ...viteNamespaces(place)];
  const { top } = place;
  const holder = commonJsExports(top);
  return exportsOf(top).flatMap(([key, variable]) => {
    if (variable !== place.name) return [];
    const fields = holder && isField({ holder, key }) ? [{ holder, key }] : [];
    return [...fields, ...variablesExportedAs(top, key)];
  });
}

/** For `import * as` of CommonJS, Babel and swc copy each field into a new object. */
function copiedNamespaces({ holder: exports, key }: Property): Property[] {
  return [...topLevels()].flatMap((top) =>
    outlineOf(top).namespaces.flatMap((name) => {
      const holder = variablesOf(top).has(name) && valueAt(variablesOf(top).get(name) as Variable);
      const isCopy = isObject(holder) && holder !== exports && defaultOf(holder) === exports;
      return isCopy && isField({ holder, key }) ? [{ holder, key }] : [];
    }),
  );
}

/** Vitest copies each export of CommonJS to a namespace, from which the module's own `exports.a` reads too. */
function viteNamespaces({ holder: exports, key }: Property): Property[] {
  return modulesExporting(exports).flatMap(({ namespace: holder }) =>
    holder && holder !== exports && key !== 'default' && key in holder ? [{ holder, key }] : [],
  );
}

const defaultOf = (namespace: object): unknown => getOwnPropertyDescriptor(namespace, 'default')?.value;

/**
 * Where the value of a property really lives. For an ordinary object that is the property itself; for an export, the
 * variable in the module that declares it. It is `undefined` for an export that cannot be traced.
 */
export function originOf(property: Property): Place | undefined {
  const { holder, key } = property;
  const exporters = modulesExporting(holder);
  const isNamespace = tagOf(holder) === 'Module';
  if (isField(property) && !isNamespace) {
    const [variable] = exporters.flatMap((top) => variablesExportedAs(top, key));
    if (variable) return beforeCopying(variable);
    if (!isCopyOfModule(holder) || modulesExporting(defaultOf(holder) as object).length === 0) return property;
  } else if (exporters.length === 0 && !isModule(holder)) return property;
  else {
    for (const top of [...exporters, ...topLevels()]) {
      const source = sourceIn(top, property);
      if (source) return isVariable(source) ? beforeCopying(source) : originOf(source);
    }
  }
  const exports = defaultOf(holder) ?? (isNamespace ? valueAt({ holder, key: 'default' }) : undefined);
  const isWrapped = isObject(exports) && exports !== holder && key !== 'default' && key in exports;
  if (isWrapped && is(valueAt({ holder: exports, key }), valueAt(property))) return originOf({ holder: exports, key });
  // A getter that the author of a CommonJS module wrote is a property like any other.
  return isModule(holder) ? undefined : property;
}

/** A CommonJS module that passes on a name, as `export { a } from` does, holds a copy of the other module's variable. */
function beforeCopying(variable: Variable): Place {
  const source = copiesIn(variable.top).find((copy) => copy.variable === variable)?.source;
  const isPassedOn = source && modulesExporting(source.holder).length > 0 && is(valueAt(source), valueAt(variable));
  return (isPassedOn && originOf(source)) || variable;
}
