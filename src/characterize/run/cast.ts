// The collaborators of one run, and their names.
import { getPrototypeOf, type Key } from '../../base/builtins';
import { prototypeChain } from '../../base/reflection';
import type { UseKind } from '../format/steps';
import { type Node, node } from '../values/tree';

export interface Party {
  readonly name: string;
  /** What the code holds: the real thing, changed in place, or a stand-in. */
  readonly value: object;
  /** A stand-in has none in a replay. */
  readonly real: object | undefined;
}

/** One thing that the code does to a collaborator. */
export interface Use {
  readonly kind: UseKind;
  readonly party: Party;
  readonly key?: Key;
  readonly args: readonly unknown[];
  /** It reads a data property, so it runs no code. */
  readonly isField?: boolean;
  /** It is a `set` that stands for a change which the code has made already. */
  readonly isEdit?: boolean;
  /** The call's `this`, where that may not be the party. */
  readonly self?: unknown;
  /** Does it for real. */
  perform(args: unknown[], self: unknown): unknown;
}

export interface Ending {
  readonly threw: boolean;
  readonly value: unknown;
}

export function attempt(work: () => unknown): Ending {
  try {
    return { threw: false, value: work() };
  } catch (value) {
    return { threw: true, value };
  }
}

export function isInPlace(party: Party): boolean {
  return party.value === party.real;
}

export function treeOfParty({ name, value }: Party): Node {
  return node({ [typeof value === 'function' ? '$callable' : '$object']: name });
}

export class Cast {
  private readonly byName = new Map<string, Party>();
  private readonly byObject = new Map<unknown, Party>();
  private readonly counts = new Map<string, number>();
  /** The prototypes of the classes that are collaborators. */
  private readonly families = new Map<object, string>();

  constructor(private readonly onJoin: (party: Party) => void) {}

  /** `Statement#1`, `Statement#2`… */
  nextName(label: string): string {
    const count = (this.counts.get(label) ?? 0) + 1;
    this.counts.set(label, count);
    return this.byName.has(`${label}#${count}`) ? this.nextName(label) : `${label}#${count}`;
  }

  add(party: Party): Party {
    this.byName.set(party.name, party);
    this.byObject.set(party.value, party);
    if (party.real) this.byObject.set(party.real, party);
    this.onJoin(party);
    return party;
  }

  /** Lets `alias`, such as a proxy of a function, stand for a party too. */
  addAlias(alias: object, party: Party): void {
    this.byObject.set(alias, party);
  }

  addFamily(prototype: object, name: string): void {
    this.families.set(prototype, name);
  }

  named(name: string): Party | undefined {
    return this.byName.get(name);
  }

  find(value: unknown): Party | undefined {
    return this.byObject.get(value);
  }

  /** As `find`, but an instance that a collaborator class made before the run joins the cast. */
  recognize(value: unknown): Party | undefined {
    const known = this.find(value);
    if (known || typeof value !== 'object' || value === null || this.families.size === 0) return known;
    const family = prototypeChain(getPrototypeOf(value)).find((link) => this.families.has(link));
    return family && this.add({ name: this.nextName(`existing ${this.families.get(family)}`), value, real: value });
  }
}
