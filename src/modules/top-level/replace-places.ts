// Puts one value in a place and in all that are linked to it, or throws.
import { getOwnPropertyDescriptor, is, isObject, type Key, readProperty, writeProperty } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import { newTable, type Table } from '../../base/table';
import { canPatch } from '../../replace/patch';
import type { Owner } from '../../replace/replacement';
import { outlineOf, topLevels } from '../../replace/runtime/top-level';
import { replaceValue } from '../../replace/values';
import { VariableSite } from '../../replace/variable-site';
import { isImportedBuiltIn, refuseStaleBindings, syncBuiltIns } from './import-bindings';
import { allCopies, placesLinkedTo } from './linked-places';
import * as report from './messages';
import {
  commonJsExports,
  isSamePlace,
  isVariable,
  type Place,
  type Property,
  UNREADABLE,
  type Variable,
  valueAt,
  variablesOf,
} from './places';

const sites = hiddenField<Table<VariableSite>>();

/** The one site for this key of this object, made at its first use. */
export function siteFor(holder: object, key: Key, make: () => VariableSite): VariableSite {
  if (sites.get(holder) === undefined) sites.set(holder, newTable());
  const table = sites.get(holder) as Table<VariableSite>;
  table[key] ??= make();
  return table[key];
}

export function replaceEverywhere(owner: Owner, start: Place, value: unknown): void {
  const before = valueAt(start);
  const replaced: Place[] = [];
  let hasSyncedBuiltIns = false;

  // First, so that it runs last, when the places have their own values back.
  owner.change(() => () => {
    mendLaterCopies(replaced, value);
    if (hasSyncedBuiltIns) syncBuiltIns();
  });
  spread(start, replaced, before, value, (place) => {
    if (isVariable(place)) replaceVariable(owner, place, value);
    else replaceProperty(owner, place, value);
  });
  for (const place of replaced) {
    if (isVariable(place)) continue;
    if (isImportedBuiltIn(place)) {
      hasSyncedBuiltIns = true;
      // Its value is in the property. The site only has the bindings filled again whenever another test takes its turn.
      siteFor(syncBuiltIns, 'turns', () => new VariableSite(() => undefined, syncBuiltIns)).add(owner, value);
    }
    refuseStaleBindings(place, value);
  }
}

/** Calls `put` for `start` and for each place that is linked to it or copied from it, and lists them in `done`. */
function spread(start: Place, done: Place[], before: unknown, value: unknown, put: (place: Place) => void): void {
  const isDone = (place: Place): boolean => done.some((other) => isSamePlace(place, other));
  function visit(place: Place): void {
    if (isDone(place)) return;
    const linked = placesLinkedTo(place);
    done.push(place);
    put(place);
    linked.forEach(visit);
  }
  visit(start);

  const copies = allCopies();
  for (let known = 0; known < done.length; ) {
    known = done.length;
    for (const { variable, source } of copies) {
      // A getter does not tell which variable it reads, but it shows when that has changed.
      const hasChanged = !is(before, value) && is(valueAt(variable), before) && is(valueAt(source), value);
      if (hasChanged || isDone(source)) visit(variable);
    }
  }
}

/** A module that loaded during the replacement has copied the replaced value. It gets what it would have copied now. */
function mendLaterCopies(replaced: readonly Place[], value: unknown): void {
  const real = replaced.length > 0 ? valueAt(replaced[0]) : value;
  if (is(real, value)) return;
  for (const { variable, source } of allCopies()) {
    if (replaced.includes(variable) || !is(valueAt(variable), value) || !is(valueAt(source), real)) continue;
    spread(variable, [], value, real, (place) => {
      if (isVariable(place)) place.set?.(real);
      else writeProperty(place.holder, place.key, real);
    });
  }
}

function replaceVariable(owner: Owner, variable: Variable, value: unknown): void {
  const { top, name, get, set } = variable;
  const fixed = outlineOf(top).fixed.find(([other]) => other === name);
  if (fixed || !set) throw report.fixedVariable(variable, fixed?.[1] ?? 'dynamic scope');
  const current = valueAt(variable);
  if (current === UNREADABLE) throw report.notYetDeclared(variable);
  if (isObject(current) && current === commonJsExports(top) && !isImported(variable))
    throw report.wholeExport(variable);
  siteFor(top, name, () => new VariableSite(get, set)).add(owner, value);
}

/** As in `module.exports = require('./app')`, where the variable only names another module's exports. */
function isImported({ top }: Variable): boolean {
  return [...topLevels()].some((other) => other.file !== top.file && commonJsExports(other) === commonJsExports(top));
}

function replaceProperty(owner: Owner, property: Property, value: unknown): void {
  const { holder, key } = property;
  refuseEnum(holder);
  if (!canPatch(holder, key, 'value')) throw report.fixedProperty(key, Object.isFrozen(holder));
  if (canPatch(holder, key, 'accessor')) {
    replaceValue(owner, holder, key, value, !(key in holder));
    return;
  }
  // Shortening an array deletes its elements, which the old length would not bring back.
  if (Array.isArray(holder) && key === 'length') throw report.arrayLength();
  const write = (given: unknown): void => void writeProperty(holder, key, given);
  siteFor(holder, key, () => new VariableSite(() => readProperty(holder, key), write)).add(owner, value);
  if (!is(getOwnPropertyDescriptor(holder, key)?.value, value)) throw report.fixedProperty(key, false);
}

function refuseEnum(holder: object): void {
  for (const top of topLevels()) {
    for (const [name, reason] of outlineOf(top).fixed) {
      const variable = variablesOf(top).get(name) as Variable;
      if (reason === 'enum' && valueAt(variable) === holder) throw report.fixedVariable(variable, reason);
    }
  }
}
