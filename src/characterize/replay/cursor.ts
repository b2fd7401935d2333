// The place that a replay has reached in its recording.

import { flatten, memberId, type Step } from '../format/steps';
import { isSameAction } from './compare-steps';
import { type Departure, departure, type StoredRecording } from './departure';
import { unfold } from './unfold';

interface Frame {
  readonly parent?: Step;
  readonly steps: readonly Step[];
  next: number;
}

export class Cursor {
  /** The open callbacks, whose steps may come inside them or just after. */
  readonly open: ReadonlySet<Step>;
  private readonly frames: Frame[];
  private readonly constants = new Map<string, Step>();
  private readonly reads = new Set<string>();
  private readonly methods = new Set<string>();
  /** The read of a member that the recording does not know. If a call follows, that is what is reported. */
  private unknownRead: Step | undefined;

  /** `onPass` is called for each constant that the replay goes past. */
  constructor(
    private readonly source: StoredRecording,
    private readonly onPass: (constant: Step) => void,
  ) {
    const { steps } = source.recording;
    const unfolded = unfold(steps);
    this.open = unfolded.open;
    this.frames = [{ steps: unfolded.steps, next: 0 }];
    for (const { step } of flatten(steps)) {
      if (step.constant) this.constants.set(memberId(step), step);
      else if (step.kind === 'get') this.reads.add(memberId(step));
      else if (step.kind === 'call') this.methods.add(memberId(step));
    }
  }

  get isNested(): boolean {
    return this.frames.length > 1;
  }

  /** The next step at this level. */
  get head(): Step | undefined {
    const { frame } = this;
    while (frame.steps[frame.next]?.constant) this.onPass(frame.steps[frame.next++]);
    return frame.steps[frame.next];
  }

  private get frame(): Frame {
    return this.frames.at(-1) as Frame;
  }

  advance(): void {
    this.frame.next++;
  }

  /** Goes past the next step, which must be `actual`. */
  take(actual: Step, differ: (recorded: Step) => Departure['difference']): Step {
    if (actual.kind === 'call' && isSameAction(this.unknownRead, { ...actual, kind: 'get' }))
      this.unknownRead = undefined;
    this.checkUnknownRead();
    const recorded = this.head;
    if (!isSameAction(recorded, actual)) throw this.departure({ recorded, actual });
    const difference = differ(recorded);
    if (difference) throw this.departure({ recorded, actual, difference });
    this.advance();
    return recorded;
  }

  inside<T>(parent: Step, work: () => T): T {
    this.frames.push({ parent, steps: parent.steps ?? [], next: 0 });
    try {
      return work();
    } finally {
      this.frames.pop();
    }
  }

  constant(read: Step): Step | undefined {
    return this.constants.get(memberId(read));
  }

  /** How the recording uses the member, if it does. */
  roleOf(read: Step): 'property' | 'method' | undefined {
    const constant = this.constant(read);
    if (constant) return Object(constant.returns).$method ? 'method' : 'property';
    if (this.reads.has(memberId(read))) return 'property';
    return this.methods.has(memberId(read)) ? 'method' : undefined;
  }

  noteUnknownRead(read: Step): void {
    this.unknownRead ??= read;
  }

  checkUnknownRead(): void {
    if (this.unknownRead) throw this.departure({ recorded: this.head, actual: this.unknownRead });
  }

  departure(facts: Departure): Error {
    return departure(this.source, { ...facts, inside: this.frame.parent });
  }
}
