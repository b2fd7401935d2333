// Deep copies of arguments. What compares by identity, such as doubles, functions and promises, is kept as it is.
import { defineProperty, getOwnPropertyDescriptor, getPrototypeOf, type Key, ownKeys } from '../base/builtins';
import { proxyTargets, withoutProxies } from '../base/proxied';
import { isPlainObject, propertiesOf, tagOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { matchesUnder } from './equality';
import { type ShownState, shownAtSnapshot, shownStateOf, usesHiddenState } from './hidden-state';
import { ARRAY, ERROR, fieldsOf, INSTANCE, ITERABLE, isField, kindOf, type ObjectKind } from './kinds';
import { isAnyMatcher, Matcher } from './matcher';
import { originalOf, originals } from './originals';

function hide(copy: object, key: Key, value: unknown): void {
  defineProperty(copy, key, { value, writable: true, configurable: true });
}

/** Members that use `#private` state would throw on a copy, so they run on the original. */
function forwardHiddenMembers(copy: object, original: object, forwardsAll: boolean): void {
  for (const [key, { value, get }] of propertiesOf(getPrototypeOf(original) ?? copy)) {
    const member = get ?? value;
    if (typeof member !== 'function' || !(forwardsAll || usesHiddenState(member))) continue;
    if (get) defineProperty(copy, key, { get: get.bind(original), configurable: true });
    else hide(copy, key, (...args: unknown[]): unknown => value.apply(original, args.map(originalOf)));
  }
}

/** One without fields compares by identity, and an `equals` that reads `#private` state would see the original. */
function isBetterKept(instance: object): boolean {
  const { equals } = instance as { equals?: unknown };
  return fieldsOf(instance, INSTANCE).length === 0 || (typeof equals === 'function' && usesHiddenState(equals));
}

export class ArgumentSnapshot {
  readonly values: unknown[];
  private readonly copies = new Map<object, { readonly copy: object; readonly kind?: ObjectKind }>();

  /** Past `instancesLeft` instances of classes, the nearest first, the rest are kept as they are. */
  constructor(
    values: readonly unknown[],
    private instancesLeft = Infinity,
  ) {
    this.values = values.map(this.copyOf);
    // The map grows as it is read, which walks any depth without recursion.
    for (const [value, { copy, kind }] of this.copies) {
      try {
        if (kind) this.fill(copy, withoutProxies(value), kind);
      } catch {
        // An object that only poses as a built-in. Taking a snapshot must not disturb the call.
      }
    }
  }

  /** Whether any of the originals has changed since. */
  isOutdated(): boolean {
    return [...this.copies].some(([value, { copy, kind }]) => {
      // Each object is looked at alone. Its parts have their own turn.
      const first = (actual: unknown, wanted: unknown): true | undefined =>
        (wanted !== copy && Object.is(withoutProxies(originalOf(wanted)), actual)) || undefined;
      try {
        return kind !== undefined && !matchesUnder({ strict: true, partial: false, first }, copy, value);
      } catch {
        // A getter that throws.
        return false;
      }
    });
  }

  private readonly copyOf = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    try {
      const made = this.copies.get(value) ?? this.begin(withoutProxies(value));
      if (made === undefined) return value;
      this.copies.set(value, made);
      originals.set(made.copy, value);
      return made.copy;
    } catch {
      // A revoked proxy, or an object that only poses as a built-in.
      return value;
    }
  };

  /** A copy that `fill` has yet to complete. */
  private begin(value: object): { copy: object; kind?: ObjectKind } | undefined {
    if (value instanceof Matcher && value.traits?.holdsValues) {
      return { copy: new Matcher(value.name, value.operands.map(this.copyOf), value.accepts, value.traits) };
    }
    if (activeStandIn(value) || proxyTargets.get(value) || isAnyMatcher(value)) return undefined;
    const kind = kindOf(value);
    // A copy of `arguments` or of a module would be an ordinary object, and so not equal to its original.
    if (isPlainObject(value) && tagOf(value) !== 'Object') return undefined;
    if (kind === INSTANCE && (isBetterKept(value) || this.instancesLeft-- <= 0)) return undefined;
    return kind.copy && { copy: kind.copy(value), kind };
  }

  private fill(copy: object, value: object, kind: ObjectKind): void {
    if (kind.fields === 'none') return;
    const shown = shownStateOf(value, kind.fields === 'added' || kind === ARRAY);
    if (kind.isImitated || shown.size > 0) this.imitate(copy, value, kind, shown);
    for (const entry of kind.entries?.(value) ?? []) kind.add?.(copy, entry, this.copyOf);
    if (kind === ITERABLE) {
      const items = this.copyOf(kind.state?.(value).items);
      if (Array.isArray(items)) hide(copy, Symbol.iterator, () => items.values());
    } else if (kind.isImitated || kind === ERROR) {
      for (const [key, part] of Object.entries(kind.state?.(value) ?? {})) {
        if (part !== Reflect.get(kind === ERROR ? copy : {}, key)) hide(copy, key, this.copyOf(part));
      }
    }
    for (const key of fieldsOf(value, kind)) defineProperty(copy, key, this.copiedProperty(value, key));
  }

  /** Gives the copy what its original has out of sight. */
  private imitate(copy: object, value: object, kind: ObjectKind, shown: ShownState): void {
    forwardHiddenMembers(copy, value, kind.isImitated === true && kind.fields === 'added');
    for (const key of kind.fields === 'all' ? ownKeys(value) : []) {
      if (!isField(value, key))
        defineProperty(copy, key, { ...getOwnPropertyDescriptor(value, key), configurable: true });
    }
    const kept: ShownState = new Map();
    for (const [key, { value: part, isDerived }] of shown) {
      kept.set(key, { value: isDerived ? part : this.copyOf(part), isDerived });
      if (key in value) hide(copy, key, kept.get(key)?.value);
    }
    shownAtSnapshot.set(copy, kept);
  }

  private copiedProperty(holder: object, key: Key): PropertyDescriptor {
    try {
      return { value: this.copyOf(Reflect.get(holder, key)), enumerable: true, writable: true, configurable: true };
    } catch {
      // The getter throws; it must not do so in the code under test.
      return { get: () => Reflect.get(holder, key), enumerable: true, configurable: true };
    }
  }
}

export function snapshotOf(values: readonly unknown[]): unknown[] {
  return new ArgumentSnapshot(values).values;
}
