// The bodies in the code's values. Reading one takes time, so its tree is filled in before the run concludes.
import { type Node, node, type Path, type Value } from '../values/tree';
import { type BodyReading, hasBody, isNodeReadable, readBody } from './read-body';

export const BODY_KEY = '$.body';

interface Body {
  readonly owner: object;
  readonly path: Path;
  readonly isInOutcome: boolean;
  readonly tree: Node;
  encode(content: unknown): Value;
}

export class Bodies {
  private readonly bodies: Body[] = [];
  /** One reading serves every step with that object, e.g. a Request that is sent again. */
  private readonly readings = new Map<object, BodyReading | undefined>();

  /** `asCode` runs its work as the code under test, since a stream may call collaborators to make its chunks. */
  constructor(private readonly asCode: <T>(work: () => T) => T) {}

  /** The tree for the body of `owner`, if it has one. It is `$unread` until `fillIn`. */
  add(owner: object, path: Path, isInOutcome: boolean, encode: Body['encode']): Node | undefined {
    if (!hasBody(owner) || (!isNodeReadable(owner) && !this.read(owner))) return undefined;
    const tree = node({ $unread: true });
    this.bodies.push({ owner, path, isInOutcome, tree, encode });
    return tree;
  }

  /**
   * Call it at the outcome. What a collaborator reads from a stream of Node's is recorded step by step,
   * so only a stream that nobody has begun to read by now needs a reading of its own.
   */
  readNodeStreams(): void {
    for (const { owner } of this.bodies) this.read(owner);
  }

  isReading(): boolean {
    const open = [...this.readings.values()].filter((reading) => reading?.state === 'reading') as BodyReading[];
    for (const reading of open) reading.poll();
    return open.some(({ state }) => state === 'reading');
  }

  /** Completes the trees. Gives the paths of the bodies that did not come to an end, and so cannot be compared. */
  fillIn(): Path[] {
    const endless: Path[] = [];
    for (const { owner, path, isInOutcome, tree, encode } of this.bodies) {
      const reading = this.readings.get(owner);
      if (reading?.state === 'ended') {
        delete tree.$unread;
        Object.assign(tree, encode(reading.content()));
      } else if (reading && (isInOutcome || !isNodeReadable(owner))) endless.push(path);
    }
    this.stop();
    return endless;
  }

  stop(): void {
    for (const reading of this.readings.values()) {
      if (reading?.state !== 'reading') continue;
      reading.state = 'abandoned';
      reading.poll();
    }
  }

  private read(owner: object): BodyReading | undefined {
    if (!this.readings.has(owner))
      this.readings.set(
        owner,
        this.asCode(() => readBody(owner)),
      );
    return this.readings.get(owner);
  }
}
