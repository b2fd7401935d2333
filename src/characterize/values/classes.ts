// A recording holds the names of classes. This finds the classes again, without loading any code.
import { EventEmitter } from 'node:events';
import { Duplex, PassThrough, Readable, Stream, Transform, Writable } from 'node:stream';
import { type AnyClass, getPrototypeOf, isObject } from '../../base/builtins';
import { isNative, prototypeChain } from '../../base/reflection';
import { ownerName } from './kinds';

const BUILT_IN = 'builtin:';
const NODE_CLASSES = new Map<string, AnyClass>(
  Object.entries({ EventEmitter, Stream, Readable, Writable, Duplex, Transform, PassThrough }),
);

function builtInPrototype(name: string): object | undefined {
  const type = NODE_CLASSES.get(name) ?? (/^[A-Z]\w*$/.test(name) ? Reflect.get(globalThis, name) : undefined);
  return typeof type === 'function' && isObject(type.prototype) ? type.prototype : undefined;
}

function isBuiltIn(prototype: object, name: string): boolean {
  const known = builtInPrototype(name);
  return known === prototype || (known !== undefined && isNative(prototype.constructor));
}

/** The names of the classes that own `prototypes`, as far as the first that is built in. */
export function classNames(prototypes: readonly object[]): string[] {
  const names: string[] = [];
  for (const prototype of prototypes) {
    const name = ownerName(prototype);
    if (name === undefined) continue;
    if (isBuiltIn(prototype, name)) return [...names, BUILT_IN + name];
    names.push(name);
  }
  return names;
}

export function plainName(name: string): string {
  return name.startsWith(BUILT_IN) ? name.slice(BUILT_IN.length) : name;
}

const imitations = new WeakSet<object>();

export function isImitation(prototype: object): boolean {
  return imitations.has(prototype);
}

export class Classes {
  private readonly prototypes = new Map<string, object>();
  private readonly made = new Map<string, object>();

  /** `onLookAlike` is called for each class that had to be imitated. */
  constructor(private readonly onImitation: (base: object) => void = () => {}) {}

  add(type: AnyClass): void {
    if (isObject(type.prototype)) this.addPrototype(type.prototype);
  }

  addPrototype(prototype: object | null): void {
    for (const link of prototypeChain(prototype)) {
      const name = ownerName(link);
      if (name !== undefined && !this.prototypes.has(name) && !isImitation(link)) this.prototypes.set(name, link);
    }
  }

  /** Those of `prototypes` that a replay would have to imitate. */
  unknown(prototypes: readonly object[]): object[] {
    return prototypes.filter((link) => {
      const name = ownerName(link);
      return name !== undefined && this.prototypes.get(name) !== link && !isBuiltIn(link, name);
    });
  }

  /** The prototype for `names`, nearest first. A class that is not known gets an empty one of the same name. */
  prototypeFor(names: readonly string[], base: object): object {
    if (names.length === 0) return base;
    const [name, ...ancestors] = names;
    const known = name.startsWith(BUILT_IN) ? builtInPrototype(plainName(name)) : this.prototypes.get(name);
    if (known !== undefined && (base === Object.prototype || inherits(known, base))) return known;
    const key = JSON.stringify([names, ownerName(base)]);
    if (!this.made.has(key)) {
      this.made.set(key, imitation(plainName(name), this.prototypeFor(ancestors, base)));
      this.onImitation(base);
    }
    return this.made.get(key) as object;
  }
}

function inherits(prototype: object, base: object): boolean {
  return prototypeChain(getPrototypeOf(prototype)).some((link) => ownerName(link) === ownerName(base));
}

function imitation(name: string, parent: object): object {
  const { prototype } = Object.defineProperty(class {}, 'name', { value: name });
  imitations.add(prototype);
  return Object.setPrototypeOf(prototype, parent);
}
