// A field that never changes is no interaction: a refactoring may read it earlier, later or more often.
import type { Key } from '../../base/builtins';
import { entryOf } from '../../base/lists';
import { isAccessor } from '../../base/reflection';
import type { Step } from '../format/steps';
import { type Collaborator, isInPlace } from '../run/collaborators';
import type { Value } from '../values/tree';

interface Field {
  readonly value: unknown;
  hasChanged: boolean;
  readonly reads: Step[];
}

export class ConstantFields {
  /** Reads that need no step, such as the second read of a field that never changed. */
  readonly dropped = new Set<Step>();
  private readonly byCollaborator = new Map<Collaborator, Map<Key, Field>>();
  private readonly inPlace: Collaborator[] = [];
  private readonly repeats = new Map<Step, () => Value | undefined>();

  /** Notes the fields as they are now. Call it before any of them has become an accessor. */
  meet(collaborator: Collaborator): void {
    const real = collaborator.real as object;
    const fields = Object.entries(Object.getOwnPropertyDescriptors(real))
      .filter(([, descriptor]) => !isAccessor(descriptor))
      .map(([key, { value }]): [Key, Field] => [key, { value, hasChanged: false, reads: [] }]);
    this.byCollaborator.set(collaborator, new Map(fields));
    if (isInPlace(collaborator)) this.inPlace.push(collaborator);
  }

  /** Looks for changed fields in the given collaborators, and in those that the test named. */
  check(collaborators: readonly Collaborator[]): void {
    for (const collaborator of new Set([...collaborators, ...this.inPlace])) {
      for (const [key, field] of this.byCollaborator.get(collaborator) ?? []) {
        field.hasChanged ||= !Object.is(Reflect.get(collaborator.real as object, key), field.value);
      }
    }
  }

  /** Notes a read. For one that only repeats another, `repeat` gives its tree later, should that be needed. */
  read(
    collaborator: Collaborator,
    key: Key,
    value: unknown,
    step: Step,
    repeat: (first: Step) => Value | undefined,
  ): 'first' | 'repeat' {
    const fields = entryOf(this.byCollaborator, collaborator, () => new Map<Key, Field>());
    const isNew = value !== undefined && Object.hasOwn(collaborator.real as object, key);
    const field = fields.get(key) ?? { value, hasChanged: isNew, reads: [] };
    fields.set(key, field);
    field.hasChanged ||= !Object.is(value, field.value);
    field.reads.push(step);
    if (field.hasChanged || field.reads.length === 1) return 'first';
    this.repeats.set(step, () => repeat(field.reads[0]));
    return 'repeat';
  }

  /** Decides, at the end of the run, which reads stay. */
  markConstants(): void {
    this.check([...this.byCollaborator.keys()]);
    for (const fields of this.byCollaborator.values()) {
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
