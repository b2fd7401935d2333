// Turns the values of a run into trees, as the code sees them.
import { types } from 'node:util';
import { getPrototypeOf, isObject } from '../../base/builtins';
import { prototypeChain } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import type { Change } from '../format/steps';
import { CodeEncoder } from '../run/code-encoder';
import { type Collaborator, isInPlace, treeOfCollaborator } from '../run/collaborators';
import type { Session } from '../run/session';
import { classNames } from '../values/classes';
import { Encoder } from '../values/encode';
import { isUnique, writeKey } from '../values/keys';
import { customPrototypes, entriesOf, type Kind, put, setEntries } from '../values/kinds';
import { unreplayable } from '../values/messages';
import { wholeProperties } from '../values/properties';
import { hasClassBehaviour, hasNodeInternals } from '../values/shape';
import type { Snapshot } from '../values/snapshot';
import { type Node, node, Path, type Value } from '../values/tree';
import { viewOf } from '../values/views';
import { ChangeWatcher, type Unreported } from './change-watcher';
import { ClassChecks } from './class-checks';
import type { Membrane } from './membrane';

export class ValueSerializer {
  readonly watcher = new ChangeWatcher();
  /** Where each object was first written out. It gets an `$id` there once something refers to it. */
  private readonly firstTrees = new Map<object, Node>();
  private readonly names = new Map<object, Node>();
  private readonly introduced = new Set<Collaborator>();
  private readonly classChecks: ClassChecks;
  private ids = 0;

  /** `onTask` is called for each promise that the code gives away. */
  constructor(
    private readonly session: Session,
    private readonly membrane: Membrane,
    private readonly onTask: (name: string, promise: object) => void,
  ) {
    this.classChecks = new ClassChecks(session);
  }

  idOf(object: object): number {
    const first = this.firstTrees.get(object) as Node;
    first.$id ??= ++this.ids;
    return first.$id as number;
  }

  knows(object: object): boolean {
    return this.firstTrees.has(object);
  }

  /** The tree for a function or a promise. */
  name(value: object): Node {
    const promise = this.membrane.promises.get(value);
    if (promise !== undefined) return node({ $promise: promise });
    const own = this.membrane.unwrapped(value);
    if (!this.names.has(own)) {
      const label = typeof own === 'function' ? 'function' : 'task';
      const name = this.session.collaborators.nextName(label);
      this.names.set(own, node({ [`$${label}`]: name }));
      this.membrane.ownedByCode.add(own);
      if (label === 'task') this.onTask(name, own);
    }
    return node(this.names.get(own));
  }

  codeEncoder(isOutcome = false): CodeEncoder {
    const meet = (object: object, tree: Node, kind: Kind): void => {
      const isOpaque = types.isProxy(object) || activeStandIn(object) !== undefined;
      // What counts by a view is compared whole, so the calls that a collaborator makes on it are its own affair.
      const hasView = !isOpaque && !this.session.isVersion1 && viewOf(object) !== undefined;
      if (!isOutcome && hasView) this.membrane.ownedByCode.add(object);
      if (!isOutcome && (isOpaque || hasClassBehaviour(object, kind))) this.membrane.adopt(object);
      if (!this.firstTrees.has(object)) this.firstTrees.set(object, tree);
      if (!isOpaque && !hasView && !hasNodeInternals(object)) this.watcher.add(object);
    };
    return new CodeEncoder(
      this.session,
      { name: (value) => this.name(value), meet, idOf: (object) => this.idOf(object) },
      isOutcome,
    );
  }

  /** An encoder for what collaborators give, after it has crossed the membrane. `step` names the step in messages. */
  answerEncoder(step: () => string): Encoder {
    return new Encoder({
      markers: this.session.settings.markers,
      secrets: this.session.redaction.filter('collaborator'),
      substitute: (value, path) => this.known(value, path, step),
      meet: (object, tree, kind, path) => {
        this.firstTrees.set(object, tree);
        this.watcher.add(object);
        this.classChecks.follow(object, customPrototypes(object, kind), true, () => `${path} of ${step()}`);
      },
      properties: wholeProperties,
    });
  }

  changes(encoder: Encoder): Change[] {
    return [...this.watcher.takeChanges()].map(([snapshot, unreported]) => this.change(snapshot, unreported, encoder));
  }

  private change(snapshot: Snapshot, { keys, content }: Unreported, encoder: Encoder): Change {
    const { object, kind } = snapshot;
    const { markers } = this.session.settings;
    const carry = (value: unknown): unknown => this.membrane.copies.carry(value, 'code');
    const path = new Path('changed');
    const change: Change = { object: this.idOf(object) };
    if (content) setEntries(object, kind, entriesOf(object, kind).map(carry));
    const set = node(content ? encoder.content(object, kind, path) : {});
    for (const key of keys) {
      if (Object.hasOwn(object, key)) {
        // The code shares this object, so a collaborator that was put in it must give way to its stand-in.
        put(object, key, carry(Reflect.get(object, key)));
        set[writeKey(key, markers)] = encoder.encode(Reflect.get(object, key), path.to(key));
      } else change.delete = [...(change.delete ?? []), writeKey(key, markers)];
    }
    snapshot.refresh();
    return Object.keys(set).length > 0 ? { ...change, set } : change;
  }

  private known(value: unknown, path: Path, step: () => string): Value | undefined {
    if (isUnique(value)) throw unreplayable(path, 'is a unique symbol');
    if (!isObject(value)) return undefined;
    const collaborator = this.session.collaborators.find(value);
    if (collaborator) return this.introduce(collaborator, () => `${path} of ${step()}`);
    if (this.membrane.promises.has(value) || this.names.has(this.membrane.unwrapped(value))) return this.name(value);
    if (typeof value === 'function') throw unreplayable(path, 'is a function where no stand-in can take its place');
    // One that is no longer watched may have changed unseen, so it is written out again.
    const isSame = this.firstTrees.has(value) && (this.watcher.has(value) || this.membrane.ownedByCode.has(value));
    if (!isSame && types.isAnyArrayBuffer(value) && !types.isArrayBuffer(value))
      throw unreplayable(path, 'is shared memory');
    return isSame ? node({ $ref: this.idOf(value) }) : undefined;
  }

  private introduce(collaborator: Collaborator, origin: () => string): Node {
    const tree = treeOfCollaborator(collaborator);
    if (isInPlace(collaborator) || typeof collaborator.real === 'function' || this.introduced.has(collaborator))
      return tree;
    this.introduced.add(collaborator);
    const prototypes = prototypeChain(getPrototypeOf(collaborator.real));
    this.classChecks.follow(collaborator.value, prototypes, false, origin);
    const names = classNames(prototypes);
    return names.length > 0 ? node({ ...tree, $class: names }) : tree;
  }
}
