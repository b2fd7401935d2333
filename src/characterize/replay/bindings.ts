// What the names and ids of a recording stand for in one replay.
import type { AnyFunction } from '../../base/builtins';
import { flatten, type Step, treesOf } from '../format/steps';
import { CodeEncoder } from '../run/code-encoder';
import type { Result } from '../run/collaborators';
import type { Session } from '../run/session';
import { createStandIn } from '../run/stand-in';
import type { Comparison } from '../values/compare';
import { type Decoding, decode, fill } from '../values/decode';
import { readKey } from '../values/keys';
import { eachNode, type Node, node, type Value } from '../values/tree';
import { differenceInCodePart } from './compare-steps';
import type { Departure } from './departure';

/** The recording refers to a function or an object that this replay has not seen. */
export class MissingBinding extends Error {}

interface Deferred {
  readonly promise: Promise<unknown>;
  settle(result: Result): void;
}

const NativePromise = Promise;

export class Bindings implements Decoding, Comparison {
  readonly markers;
  readonly classes;
  private readonly objects = new Map<Value, object>();
  /** The code's functions and promises, by their names in the recording. */
  private readonly ownedByCode = new Map<Value, object>();
  private readonly promises = new Map<string, Deferred>();
  private readonly promiseNames = new Map<object, string>();
  private readonly compared: { recorded: Step; actual: Step }[] = [];
  private readonly constants = new Map<Step, Result>();
  private readonly classNames = new Map<Value, string[]>();
  /** What each node of the code's values was made from. */
  private readonly origins = new WeakMap<Node, object>();

  /** `onTask` is called for each promise of the code's that the recording follows. */
  constructor(
    private readonly session: Session,
    steps: readonly Step[],
    private readonly onTask: (name: string, promise: object) => void,
  ) {
    this.markers = session.settings.markers;
    this.classes = session.classes;
    for (const { step } of flatten(steps)) {
      eachNode(treesOf(step), (tree) => {
        if ('$object' in tree && tree.$class) this.classNames.set(tree.$object, tree.$class as string[]);
      });
    }
  }

  codeEncoder(isOutcome = false): CodeEncoder {
    const ids = new Map<object, number>();
    const name = (value: object): Node => {
      const promise = this.promiseNames.get(value);
      const tree = node(
        promise ? { $promise: promise } : typeof value === 'function' ? { $function: 'function' } : { $task: 'task' },
      );
      this.origins.set(tree, value);
      return tree;
    };
    const idOf = (object: object): number => ids.get(object) ?? ids.set(object, ids.size + 1).size;
    return new CodeEncoder(
      this.session,
      { name, idOf, meet: (object, tree) => this.origins.set(tree, object) },
      isOutcome,
    );
  }

  /** Compares the code's part of a step, as far as that can be done before the run has ended. */
  compare(recorded: Step, actual: Step): Departure['difference'] {
    this.compared.push({ recorded, actual });
    return differenceInCodePart(recorded, actual, this);
  }

  /** Compares every step again, now that the bodies are read and the secrets of this run are known. */
  finalDeparture(): Departure | undefined {
    const { markers, session } = this;
    const comparison = { markers, redacted: session.redaction.redacted, pair: this.pair.bind(this) };
    for (const { recorded, actual } of session.isVersion1 ? [] : this.compared) {
      const difference = differenceInCodePart(recorded, actual, comparison);
      if (difference) return { recorded, actual, difference };
    }
    return undefined;
  }

  /** Binds a recorded name to the first function or promise that stands in its place. Later it must be the same one. */
  pair(recorded: Node, actual: Node): boolean | undefined {
    const origin = this.origins.get(actual);
    if (origin !== undefined && '$id' in recorded && !this.objects.has(recorded.$id))
      this.objects.set(recorded.$id, origin);
    const tag = ['$function', '$task'].find((candidate) => candidate in recorded && candidate in actual);
    if (tag === undefined) return undefined;
    const name = recorded[tag] as string;
    if (this.ownedByCode.has(name)) return this.ownedByCode.get(name) === origin;
    this.ownedByCode.set(name, origin as object);
    if (tag === '$task') this.onTask(name, origin as object);
    return true;
  }

  identify(id: number, object: object): void {
    this.objects.set(id, object);
  }

  named(tree: Node): unknown {
    if ('$ref' in tree) return this.object(tree.$ref as number);
    if ('$promise' in tree) return this.deferred(tree.$promise as string).promise;
    if ('$function' in tree || '$task' in tree) return this.codeFunction((tree.$function ?? tree.$task) as string);
    const name = (tree.$object ?? tree.$callable) as string | undefined;
    if (name === undefined) return undefined;
    const isCallable = '$callable' in tree;
    const names = this.classNames.get(name) ?? [];
    const prototype = (): object =>
      isCallable ? Function.prototype : this.classes.prototypeFor(names, Object.prototype);
    return (
      this.session.collaborators.named(name) ??
      createStandIn(this.session, { name, isCallable, className: names[0], prototype })
    ).value;
  }

  object(id: number): object {
    return found(this.objects.get(id), `the object with the "$id" ${id}`);
  }

  codeFunction(name: string): AnyFunction {
    return found(this.ownedByCode.get(name), name) as AnyFunction;
  }

  /** Makes the step's changes to objects that the code holds. */
  change({ changes = [] }: Step): void {
    if (changes.length === 0) return;
    this.session.edits.findChanges('code');
    for (const { object: id, set, delete: deleted = [] } of changes) {
      const object = this.object(id);
      for (const key of deleted) Reflect.deleteProperty(object, readKey(key, this.markers));
      if (set) fill(object, set, this);
    }
    this.session.edits.findChanges('collaborators');
  }

  result(step: Step): Result {
    const threw = step.throws !== undefined;
    return { threw, value: decode(threw ? step.throws : step.returns, this) };
  }

  /** A field that never changed gives the same value each time. */
  constant(read: Step): Result {
    if (!this.constants.has(read)) this.constants.set(read, this.result(read));
    return this.constants.get(read) as Result;
  }

  deferred(name: string): Deferred {
    if (!this.promises.has(name)) {
      let settle: Deferred['settle'] = () => {};
      const promise = new NativePromise((resolve, reject) => {
        settle = ({ threw, value }) => (threw ? reject : resolve)(value);
      });
      this.promises.set(name, { promise, settle });
      this.promiseNames.set(promise, name);
    }
    return this.promises.get(name) as Deferred;
  }
}

function found(value: object | undefined, what: string): object {
  if (value === undefined) throw new MissingBinding(what);
  return value;
}
