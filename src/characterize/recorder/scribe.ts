// Turns the values of a run into trees, as the code sees them.
import { types } from 'node:util';
import { getPrototypeOf, isObject } from '../../base/builtins';
import { prototypeChain } from '../../base/reflection';
import { activeStandIn } from '../../base/stand-in';
import { unreplayable } from '../values/messages';
import type { Change } from '../format/steps';
import { isInPlace, type Party, treeOfParty } from '../run/cast';
import { Given } from '../run/given';
import type { Session } from '../run/session';
import { classNames } from '../values/classes';
import { Encoder } from '../values/encode';
import { isUnique, writeKey } from '../values/keys';
import { customPrototypes, entriesOf, type Kind, put, setEntries } from '../values/kinds';
import { wholeProperties } from '../values/properties';
import { hasClassBehaviour, isMachinery } from '../values/shape';
import type { State } from '../values/state';
import { type Node, node, Path, type Value } from '../values/tree';
import type { Border } from './border';
import { ClassChecks } from './class-checks';
import { type Unreported, Watch } from './watch';

export class Scribe {
  readonly watch = new Watch();
  /** Where each object was first written out. It gets an `$id` there once something refers to it. */
  private readonly firsts = new Map<object, Node>();
  private readonly names = new Map<object, Node>();
  private readonly introduced = new Set<Party>();
  private readonly classChecks: ClassChecks;
  private ids = 0;

  /** `onTask` learns of each promise that the code gives away. */
  constructor(
    private readonly session: Session,
    private readonly border: Border,
    private readonly onTask: (name: string, promise: object) => void,
  ) {
    this.classChecks = new ClassChecks(session);
  }

  idOf(object: object): number {
    const first = this.firsts.get(object) as Node;
    first.$id ??= ++this.ids;
    return first.$id as number;
  }

  knows(object: object): boolean {
    return this.firsts.has(object);
  }

  /** The tree for a function or a promise. */
  name(value: object): Node {
    const promise = this.border.promises.get(value);
    if (promise !== undefined) return node({ $promise: promise });
    const own = this.border.unwrapped(value);
    if (!this.names.has(own)) {
      const label = typeof own === 'function' ? 'function' : 'task';
      const name = this.session.cast.nextName(label);
      this.names.set(own, node({ [`$${label}`]: name }));
      this.border.belongings.add(own);
      if (label === 'task') this.onTask(name, own);
    }
    return node(this.names.get(own));
  }

  given(isOutcome = false): Given {
    const meet = (object: object, tree: Node, kind: Kind): void => {
      const isOpaque = types.isProxy(object) || activeStandIn(object) !== undefined;
      if (!isOutcome && (isOpaque || hasClassBehaviour(object, kind))) this.border.adopt(object);
      if (!this.firsts.has(object)) this.firsts.set(object, tree);
      if (!isOpaque && !isMachinery(object)) this.watch.add(object);
    };
    return new Given(
      this.session,
      { name: (value) => this.name(value), meet, idOf: (object) => this.idOf(object) },
      isOutcome,
    );
  }

  /** For what the world gives, once it has been carried across. `step` names the step for a message. */
  answers(step: () => string): Encoder {
    return new Encoder({
      places: this.session.settings.places,
      shortcut: (value, path) => this.session.redaction.hide(value, path) ?? this.known(value, path, step),
      meet: (object, tree, kind, path) => {
        this.firsts.set(object, tree);
        this.watch.add(object);
        this.classChecks.follow(object, customPrototypes(object, kind), true, () => `${path} of ${step()}`);
      },
      properties: wholeProperties,
    });
  }

  changes(encoder: Encoder): Change[] {
    return [...this.watch.takeChanges()].map(([state, unreported]) => this.change(state, unreported, encoder));
  }

  private change(state: State, { keys, content }: Unreported, encoder: Encoder): Change {
    const { object, kind } = state;
    const { places } = this.session.settings;
    const carry = (value: unknown): unknown => this.border.twins.carry(value, 'code');
    const path = new Path('changed');
    const change: Change = { object: this.idOf(object) };
    if (content) setEntries(object, kind, entriesOf(object, kind).map(carry));
    const set = node(content ? encoder.content(object, kind, path) : {});
    for (const key of keys) {
      if (Object.hasOwn(object, key)) {
        // The code shares this object, so a collaborator that was put in it must give way to its stand-in.
        put(object, key, carry(Reflect.get(object, key)));
        set[writeKey(key, places)] = encoder.encode(Reflect.get(object, key), path.to(key));
      } else change.delete = [...(change.delete ?? []), writeKey(key, places)];
    }
    state.refresh();
    return Object.keys(set).length > 0 ? { ...change, set } : change;
  }

  private known(value: unknown, path: Path, step: () => string): Value | undefined {
    if (isUnique(value)) throw unreplayable(path, 'is a unique symbol');
    if (!isObject(value)) return undefined;
    const party = this.session.cast.find(value);
    if (party) return this.introduce(party, () => `${path} of ${step()}`);
    if (this.border.promises.has(value) || this.names.has(this.border.unwrapped(value))) return this.name(value);
    if (typeof value === 'function') throw unreplayable(path, 'is a function where no stand-in can take its place');
    // One that is no longer watched may have changed unseen, so it is written out again.
    const isSame = this.firsts.has(value) && (this.watch.has(value) || this.border.belongings.has(value));
    if (!isSame && types.isAnyArrayBuffer(value) && !types.isArrayBuffer(value))
      throw unreplayable(path, 'is shared memory');
    return isSame ? node({ $ref: this.idOf(value) }) : undefined;
  }

  private introduce(party: Party, origin: () => string): Node {
    const tree = treeOfParty(party);
    if (isInPlace(party) || typeof party.real === 'function' || this.introduced.has(party)) return tree;
    this.introduced.add(party);
    const prototypes = prototypeChain(getPrototypeOf(party.real));
    this.classChecks.follow(party.value, prototypes, false, origin);
    const names = classNames(prototypes);
    return names.length > 0 ? node({ ...tree, $class: names }) : tree;
  }
}
