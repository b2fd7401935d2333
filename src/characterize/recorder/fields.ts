// A field that never changes is no interaction: a refactoring may read it earlier, later or more often.
import type { Key } from '../../base/builtins';
import { entryOf } from '../../base/lists';
import { isAccessor } from '../../base/reflection';
import type { Step } from '../format/steps';
import { isInPlace, type Party } from '../run/cast';
import type { Value } from '../values/tree';

interface Field {
  readonly value: unknown;
  hasChanged: boolean;
  readonly reads: Step[];
}

export class Fields {
  /** Steps that turned out to say nothing. */
  readonly dropped = new Set<Step>();
  private readonly byParty = new Map<Party, Map<Key, Field>>();
  private readonly inPlace: Party[] = [];
  private readonly repeats = new Map<Step, () => Value | undefined>();

  /** Notes the fields as they are now. Call it before any of them has become an accessor. */
  meet(party: Party): void {
    const real = party.real as object;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(real))
      .filter(([, descriptor]) => !isAccessor(descriptor))
      .map(([key, { value }]): [Key, Field] => [key, { value, hasChanged: false, reads: [] }]);
    this.byParty.set(party, new Map(fields));
    if (isInPlace(party)) this.inPlace.push(party);
  }

  /** Looks for changes in the given parties, and in those that the test named. */
  check(parties: readonly Party[]): void {
    for (const party of new Set([...parties, ...this.inPlace])) {
      for (const [key, field] of this.byParty.get(party) ?? []) {
        field.hasChanged ||= !Object.is(Reflect.get(party.real as object, key), field.value);
      }
    }
  }

  /** Notes a read. For one that only repeats another, `repeat` gives its tree later, should that be needed. */
  read(
    party: Party,
    key: Key,
    value: unknown,
    step: Step,
    repeat: (first: Step) => Value | undefined,
  ): 'first' | 'repeat' {
    const fields = entryOf(this.byParty, party, () => new Map<Key, Field>());
    const isNew = value !== undefined && Object.hasOwn(party.real as object, key);
    const field = fields.get(key) ?? { value, hasChanged: isNew, reads: [] };
    fields.set(key, field);
    field.hasChanged ||= !Object.is(value, field.value);
    field.reads.push(step);
    if (field.hasChanged || field.reads.length === 1) return 'first';
    this.repeats.set(step, () => repeat(field.reads[0]));
    return 'repeat';
  }

  /** Decides, at the end of the run, which reads stay. */
  settle(): void {
    this.check([...this.byParty.keys()]);
    for (const fields of this.byParty.values()) {
      for (const { hasChanged, reads } of fields.values()) {
        if (!hasChanged && reads.length > 0) Object.assign(reads[0], { constant: true, timing: undefined });
        for (const step of reads.slice(1)) {
          if (!hasChanged) this.dropped.add(step);
          else if (this.repeats.has(step)) step.returns = this.repeats.get(step)?.();
        }
      }
    }
  }
}
