// The sites that a patch diverts: a method, and the reads and writes of a property.
import { type AnyFunction, getOwnPropertyDescriptor, isProxy, type Key, readProperty } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { findDescriptor, isAccessor, ownDescriptorOf } from '../base/reflection';
import { newTable, type Table } from '../base/table';
import { Patch } from './patch';
import type { Undo } from './replacement';
import { WrapperSite } from './trampoline';

/** Sites outlive their layers, so that a trampoline that one test handed out leads to the layers of the next. */
function sitesOn<T>(field: ReturnType<typeof hiddenField<Table<T>>>, holder: object): Table<T> {
  if (field.get(holder) === undefined) field.set(holder, newTable());
  return field.get(holder) as Table<T>;
}

class MethodSite extends WrapperSite {
  override keepsWrites = true;

  constructor(
    private readonly patch: Patch,
    original: AnyFunction,
    private readonly isConstant: boolean,
  ) {
    super(original);
  }

  protected override divert(): Undo {
    this.patch.apply({ value: this.trampoline });
    return () => this.patch.remove();
  }

  protected override real(): AnyFunction {
    return this.isConstant ? this.original : (this.patch.read(this.patch.holder) as AnyFunction);
  }
}

const methodSites = hiddenField<Table<MethodSite>>();

interface MethodSiteOptions {
  /** The real function, where reading the property again would not give it: a lazy getter replaces itself. */
  readonly constant?: AnyFunction;
  /** A trampoline from before, whose layers have all gone, is to stay out of the new ones. */
  readonly isFresh?: boolean;
}

/** The calls of the method that `holder` has or inherits. */
export function methodSite(holder: object, key: Key, { constant, isFresh }: MethodSiteOptions = {}): WrapperSite {
  const sites = sitesOn(methodSites, holder);
  const known = sites[key];
  const own = ownDescriptorOf(holder, key)?.value;
  if (known?.hasLayers && own === known.trampoline) return known;
  const current = constant ?? own ?? findDescriptor(holder, key)?.value ?? readProperty(holder, key);
  if (known?.original === current && known?.hasLayers === false && !isFresh && !known.hasKeptWrites) return known;
  sites[key] = new MethodSite(new Patch(holder, key), current, constant !== undefined);
  return sites[key];
}

class HalfOfProperty extends WrapperSite {
  constructor(
    original: AnyFunction,
    protected override readonly divert: () => Undo,
    protected override readonly real: () => AnyFunction,
  ) {
    super(original);
  }
}

/** The two sites of one property. They share a patch, which stays while either has a layer. */
export class PropertySites {
  readonly get: WrapperSite;
  readonly set: WrapperSite;
  private users = 0;

  constructor(
    private readonly holder: object,
    private readonly key: Key,
    isEnumerable: boolean,
  ) {
    const patch = new Patch(holder, key);
    const declared = findDescriptor(holder, key);
    const has = (half: 'get' | 'set'): boolean => !isAccessor(declared) || declared?.[half] !== undefined;
    function read(this: unknown): unknown {
      return patch.read(this);
    }
    function write(this: unknown, value: unknown): void {
      // An object that inherits a plain field gets one of its own, as it would have without this accessor.
      if (this === holder || isAccessor(declared)) patch.write(this, value);
      else Reflect.defineProperty(Object(this), key, { value, enumerable: true, writable: true, configurable: true });
    }
    const divert = (): Undo => {
      const [get, set] = (['get', 'set'] as const).map((half) => (has(half) ? this[half].trampoline : undefined));
      if (this.users === 0) patch.apply({ get, set }, isEnumerable);
      this.users++;
      return () => --this.users === 0 && patch.remove();
    };
    this.get = new HalfOfProperty(declared?.get ?? read, divert, () => read);
    this.set = new HalfOfProperty(declared?.set ?? write, divert, () => write);
  }

  get isInPlace(): boolean {
    // The descriptors of a proxy need not show a patch.
    const { get, set } = getOwnPropertyDescriptor(this.holder, this.key) ?? {};
    return this.users > 0 && (isProxy(this.holder) || get === this.get.trampoline || set === this.set.trampoline);
  }
}

const propertySitesOn = hiddenField<Table<PropertySites>>();

/** The reads and writes of an accessor; or of a field, which is an accessor for as long as it has a layer. */
export function propertySites(holder: object, key: Key, isEnumerable = false): PropertySites {
  const sites = sitesOn(propertySitesOn, holder);
  if (!sites[key]?.isInPlace) sites[key] = new PropertySites(holder, key, isEnumerable);
  return sites[key];
}
