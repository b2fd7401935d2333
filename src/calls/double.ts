import { internally } from '../base/activity';
import type { AnyClass, AnyFunction, Key } from '../base/builtins';
import { NOTHING, withAdded } from '../base/lists';
import type { Location } from '../base/location';
import { type StandIn, standIns } from '../base/stand-in';
import { newTable, type Table } from '../base/table';
import { formatKey } from '../errors/format';
import type { ArgumentPattern } from '../matchers/argument-pattern';
import type { Scope, Strictness } from '../scope/scope';
import type { Answer, CallKind } from './invocation';
import { CallLog, type LoggedCall } from './log';
import type { Stub } from './stub';

/** The key under which a double that is a function, or a construction, keeps its own calls. */
export const ITSELF = Symbol('itself');

// Capturing a location takes as long as thirty calls, so only the first calls of a member get one.
export const LOCATIONS_PER_MEMBER = 16;

export type RealCode = (self: unknown, args: unknown[]) => unknown;

/** What a run of calls has in common. */
export interface CallSite {
  readonly member: Member;
  readonly self: unknown;
  readonly scope: Scope;
  readonly location: Location | undefined;
  /** The arguments as they were at call time, under `snapshotArguments`. */
  readonly snapshot: unknown[] | undefined;
}

export type Call = LoggedCall<CallSite>;

/** How a double answers what no stub matches. */
export interface Behaviour {
  /** The dispatcher takes short cuts for `real`, and may run `deep` and `self` while describing. */
  readonly kind: 'defaults' | 'real' | 'deep' | 'self' | 'custom';
  readonly answer?: Answer;
  readonly strictness?: Strictness;
  readonly snapshotArguments?: boolean;
  /** Makes the functions of a mock, where they are more than method doubles. */
  readonly createMethod?: (member: Member) => AnyFunction;
  /** The object whose plain fields show through a mock. */
  readonly delegate?: object;
}

/** The part of a double that stands for the `new` of a class. */
export interface Construction {
  readonly anyInstance: Double;
  /** Makes what a described `new` gives. */
  placeholder(): object;
  /** Counts what the `new` with this sequence number gave among the instances. */
  adopt(instance: unknown, sequence: number): void;
  /** Lets `anyInstance` stand for an instance that has outlived the test that made it, while `scope` uses it. */
  recall(instance: Double, scope: Scope): void;
  /** Forgets the instances from this call on, which only set up a stub. */
  withdraw(sequence: number): void;
}

/** One way to use a double: a method, one direction of a property, the function itself, or its `new`. */
export class Member implements StandIn {
  stubs: Stub[] = NOTHING;
  real: RealCode | undefined;
  /** The function that the type declares for it. */
  declaration: AnyFunction | undefined;
  /** False for what a mock made up on demand, and for plain fields. */
  declared = false;
  /** Libraries ask every object for a member of this name, so a mock shows it only while it is stubbed. */
  isProbe = false;
  /** The function that users call. */
  value: AnyFunction | undefined;
  /** Under deep answers: the double behind its properties, and those that its calls gave. */
  nested: Double | undefined;
  children: Double[] | undefined;
  /** Worked out from `declaration` at the first unstubbed call. */
  isAsync: boolean | undefined;
  /** Its real code is the engine's own. */
  isBuiltIn = false;
  lastSite: CallSite | undefined;
  locationsLeft = LOCATIONS_PER_MEMBER;

  constructor(
    readonly double: Double,
    readonly kind: CallKind,
    readonly key: Key,
  ) {}

  get name(): string {
    return this.key === ITSELF ? this.double.name : this.double.name + formatKey(this.key);
  }

  get active(): boolean {
    return this.double.active;
  }

  /** The same member of `anyInstance`, whose stubs serve this one too. */
  get shared(): Member | undefined {
    return this.double.template?.find(this.kind, this.key);
  }

  admits(value: unknown): boolean {
    return standIns.get(value) === this;
  }
}

/** The state behind one mock, spy or construction. Only its value and its methods refer to it. */
export class Double implements StandIn {
  /** What users hold. */
  value: object | undefined;
  type: AnyClass | undefined;
  /** What a spy, or a mock made in place, was made from. */
  original: object | undefined;
  isSpy = false;
  /** Whether it changed something that existed before, and so can be restored. */
  inPlace = false;
  active = true;
  /** Behind an open mock: the object that has its `props` and the fields that were set. */
  fields: object | undefined;
  /** The ordinary object that holds its plain fields. An open mock has none: it sees their use by itself. */
  host: object | undefined;
  madeAt: Location | undefined;
  /** Its members are made on demand, not listed up front. */
  open = false;
  /** No constructor has set its fields. */
  unconstructed = false;
  /** Its real constructor is running; what that does with a mock is no interaction. */
  constructing = false;
  ranRealCode = false;
  /** The last member that real code read and did not find. */
  missingKey: Key | undefined;
  /** The `anyInstance` of the construction that made it. */
  template: Double | undefined;
  madeBy: Construction | undefined;
  /** For `anyInstance`, and for a `new` in a block: the instances that it stands for. */
  standsFor: Set<unknown> | undefined;
  /** It gets no calls of its own, but stands for others: `anyInstance`, a `new` in a block, `db.table(any())`. */
  isDescription: boolean;
  /** For what a deep answer gave: the call, and the number of the last such call, or 0 if that was not logged. */
  origin: { readonly member: Member; readonly args: ArgumentPattern; sequence: number } | undefined;
  stubbedChains: Set<Double> | undefined;
  construction: Construction | undefined;
  readonly root: Double;
  readonly log: CallLog<CallSite>;
  readonly methods: Table<Member> = newTable();
  getters: Table<Member> | undefined;
  setters: Table<Member> | undefined;
  members: Member[] = NOTHING;

  /** `parent` is for the `db.user` of `db.user.find(1)`, whose calls go into the log of `db`. */
  constructor(
    private naming: string | ((double: Double) => string),
    readonly behaviour: Behaviour,
    readonly scope: Scope,
    readonly parent?: Member,
  ) {
    this.isDescription = parent?.double.isDescription === true;
    this.root = parent?.double.root ?? this;
    this.log = parent?.double.log ?? new CallLog();
  }

  /** Working out a name is slow, and most are never shown. */
  get name(): string {
    const { naming } = this;
    if (typeof naming !== 'string') this.naming = internally(() => naming(this));
    return this.naming as string;
  }

  set name(name: string) {
    this.naming = name;
  }

  find(kind: CallKind, key: Key): Member | undefined {
    if (kind === 'get') return this.getters?.[key];
    return kind === 'set' ? this.setters?.[key] : this.methods[key];
  }

  member(kind: CallKind, key: Key): Member {
    const known = this.find(kind, key);
    if (known) return known;
    if (kind === 'get') this.getters ??= newTable();
    if (kind === 'set') this.setters ??= newTable();
    const table = (kind === 'get' ? this.getters : kind === 'set' ? this.setters : this.methods) as Table<Member>;
    const member = new Member(this, kind, key);
    table[key] = member;
    this.members = withAdded(this.members, member);
    return member;
  }

  isWithin(outer: Double): boolean {
    return this === outer || this.parent?.double.isWithin(outer) === true;
  }

  admits(value: unknown): boolean {
    return standIns.get(value) === this || this.standsFor?.has(value) === true;
  }
}
