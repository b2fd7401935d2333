// The collaborators of one run, and their names.
import { getPrototypeOf, type Key } from '../../base/builtins';
import { prototypeChain } from '../../base/reflection';
import { originalOf } from '../../replace/trampoline';
import type { InteractionKind } from '../format/steps';
import { type Node, node } from '../values/tree';

export interface Collaborator {
  readonly name: string;
  /** What the code holds: the real thing, changed in place, or a stand-in. */
  readonly value: object;
  /** The real object. A stand-in has none in a replay. */
  readonly real: object | undefined;
}

/** One thing that the code does to a collaborator. */
export interface Interaction {
  readonly kind: InteractionKind;
  readonly collaborator: Collaborator;
  readonly key?: Key;
  readonly args: readonly unknown[];
  /** True for the read of a data property, which runs no code of the collaborator. */
  readonly isField?: boolean;
  /** True for a `set` that reports a change which the code made in place, as by `user.tags.push(…)`. */
  readonly isEdit?: boolean;
  /** The call's `this`, where that may not be the collaborator. */
  readonly self?: unknown;
  /** Performs the interaction on the real collaborator. */
  perform(args: unknown[], self: unknown): unknown;
}

/** How a call or a promise ended. */
export interface Result {
  readonly threw: boolean;
  readonly value: unknown;
}

export function attempt(work: () => unknown): Result {
  try {
    return { threw: false, value: work() };
  } catch (value) {
    return { threw: true, value };
  }
}

export function isInPlace(collaborator: Collaborator): boolean {
  return collaborator.value === collaborator.real;
}

export function treeOfCollaborator({ name, value }: Collaborator): Node {
  return node({ [typeof value === 'function' ? '$callable' : '$object']: name });
}

export class Collaborators {
  private readonly byName = new Map<string, Collaborator>();
  private readonly byObject = new Map<unknown, Collaborator>();
  private readonly counts = new Map<string, number>();
  /** The prototypes of the classes that are collaborators. */
  private readonly classPrototypes = new Map<object, string>();

  constructor(private readonly onJoin: (collaborator: Collaborator) => void) {}

  /** `Statement#1`, `Statement#2`… */
  nextName(label: string): string {
    const count = (this.counts.get(label) ?? 0) + 1;
    this.counts.set(label, count);
    return this.byName.has(`${label}#${count}`) ? this.nextName(label) : `${label}#${count}`;
  }

  add(collaborator: Collaborator): Collaborator {
    this.byName.set(collaborator.name, collaborator);
    return this.addByObject(collaborator);
  }

  /** For an object that the run may never use. It is named at its first use, so that counts follow the order of use. */
  addUnnamed(value: object, makeName: () => string): Collaborator {
    const { byName } = this;
    let name: string | undefined;
    return this.addByObject({
      get name() {
        name ??= makeName();
        byName.set(name, this);
        return name;
      },
      value,
      real: value,
    });
  }

  private addByObject(collaborator: Collaborator): Collaborator {
    this.byObject.set(collaborator.value, collaborator);
    if (collaborator.real) this.byObject.set(collaborator.real, collaborator);
    this.onJoin(collaborator);
    return collaborator;
  }

  addClass(prototype: object, name: string): void {
    this.classPrototypes.set(prototype, name);
  }

  named(name: string): Collaborator | undefined {
    return this.byName.get(name);
  }

  find(value: unknown): Collaborator | undefined {
    return this.byObject.get(value) ?? this.byObject.get(originalOf(value));
  }

  /** As `find`, but also adds an instance that a collaborator class made before the run. */
  recognize(value: unknown): Collaborator | undefined {
    const known = this.find(value);
    if (known || typeof value !== 'object' || value === null || this.classPrototypes.size === 0) return known;
    const prototype = prototypeChain(getPrototypeOf(value)).find((link) => this.classPrototypes.has(link));
    return (
      prototype &&
      this.add({ name: this.nextName(`existing ${this.classPrototypes.get(prototype)}`), value, real: value })
    );
  }
}
