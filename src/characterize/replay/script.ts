// The place that a replay has reached in its recording.
import { flatten, type Step } from '../recording/steps';

interface Frame {
  readonly steps: readonly Step[];
  next: number;
}

const identify = ({ target, member }: Pick<Step, 'target' | 'member'>): string => JSON.stringify([target, member]);

export class Script {
  private readonly frames: Frame[];
  private readonly constants = new Map<string, Step>();
  private readonly reads = new Set<string>();
  private readonly methods = new Set<string>();

  /** `onPass` learns of each constant that the replay goes past. */
  constructor(
    steps: readonly Step[],
    private readonly onPass: (constant: Step) => void,
  ) {
    this.frames = [{ steps, next: 0 }];
    for (const { step } of flatten(steps)) {
      if (step.constant) this.constants.set(identify(step), step);
      else if (step.kind === 'get') this.reads.add(identify(step));
      else if (step.kind === 'call') this.methods.add(identify(step));
    }
  }

  get isNested(): boolean {
    return this.frames.length > 1;
  }

  /** The next step at this level. */
  get head(): Step | undefined {
    const frame = this.frames.at(-1) as Frame;
    while (frame.steps[frame.next]?.constant) this.onPass(frame.steps[frame.next++]);
    return frame.steps[frame.next];
  }

  advance(): void {
    (this.frames.at(-1) as Frame).next++;
  }

  inside<T>(step: Step, work: () => T): T {
    this.frames.push({ steps: step.steps ?? [], next: 0 });
    try {
      return work();
    } finally {
      this.frames.pop();
    }
  }

  constant(read: Step): Step | undefined {
    return this.constants.get(identify(read));
  }

  /** How the recording uses the member, if it does. */
  roleOf(read: Step): 'property' | 'method' | undefined {
    if (this.reads.has(identify(read))) return 'property';
    return this.methods.has(identify(read)) ? 'method' : undefined;
  }
}
