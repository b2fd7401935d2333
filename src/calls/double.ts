import { internally } from '../base/activity';
import type { AnyClass, AnyFunction, Key } from '../base/builtins';
import type { Answer, CallKind, Invocation } from '../base/invocation';
import type { Location } from '../base/location';
import { type StandIn, standIns } from '../base/stand-in';
import { newTable, type Table } from '../base/table';
import { formatKey } from '../errors/format';
import type { ArgumentPattern } from '../matchers/argument-pattern';
import type { Replacement } from '../replace/replacement';
import type { Scope, Strictness } from '../scope/scope';
import { CallLog, type LoggedCall } from './log';
import type { Stub } from './stub';

/** The key under which a double that is a function, or a construction, keeps its own calls. */
export const ITSELF = Symbol('itself');

// Capturing a location takes as long as thirty calls, so only the first calls of a member get one.
export const LOCATIONS_PER_MEMBER = 16;

export type RealCode = (self: unknown, args: unknown[]) => unknown;

/** What a run of calls has in common. */
export interface CallContext {
  readonly member: Member;
  readonly self: unknown;
  readonly scope: Scope;
  readonly location: Location | undefined;
  /** The arguments as they were at call time, under `snapshotArguments`. */
  readonly snapshot: unknown[] | undefined;
}

export type Call = LoggedCall<CallContext>;

/** How a double answers what no stub matches. */
export interface Behaviour {
  /** The dispatcher takes short cuts for `real`, and may run `deep` and `self` while describing. */
  readonly kind: 'defaults' | 'real' | 'deep' | 'self' | 'custom';
  readonly answer?: Answer;
  readonly strictness?: Strictness;
  readonly snapshotArguments?: boolean;
  /** Makes the functions of a mock, where they are more than method doubles. */
  readonly createMethod?: (member: Member) => AnyFunction;
  /** Makes the value of what a deep answer gives, where that is more than an open mock. */
  readonly openResult?: (double: Double) => object;
  /** Dresses the promise that a stub has made for a call, so that a longer chain can follow it. */
  readonly continueChain?: (promise: object, invocation: Invocation) => object;
  /** The object whose plain fields show through a mock. */
  readonly delegate?: object;
  /** Whether an open mock gives a recorded read for this name, where it would give a method. */
  readonly isProperty?: (key: Key) => boolean;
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
  stubs: Stub[] = [];
  /** The real code of an open mock's member. A call that comes through a site brings its own. */
  real: RealCode | undefined;
  /** The function that the type declares for it. */
  declaration: AnyFunction | undefined;
  /** False for what a mock made up on demand, and for plain fields. */
  declared = false;
  /** Libraries ask every object for a member of this name, so a mock shows it only while it is stubbed. */
  isProbe = false;
  /** The function that users call, for a member of an open mock. */
  value: AnyFunction | undefined;
  /** Under deep answers: the double behind its properties, and those that its calls gave. */
  nested: Double | undefined;
  children: Double[] | undefined;
  /** Worked out from `declaration` at the first unstubbed call. */
  isAsync: boolean | undefined;
  /** Its real code is the engine's own. */
  isBuiltIn = false;
  lastSite: CallContext | undefined;
  locationsLeft = LOCATIONS_PER_MEMBER;
  /** Other doubles that reach the same function, as a barrel does, and have no member of their own for it. */
  sharers: Double[] | undefined;

  constructor(
    readonly double: Double,
    readonly kind: CallKind,
    readonly key: Key,
  ) {}

  get name(): string {
    return this.key === ITSELF ? this.double.name : this.double.name + formatKey(this.key);
  }

  get active(): boolean {
    return this.double.active || this.sharers?.some((sharer) => sharer.active) === true;
  }

  get scope(): Scope {
    return this.double.scope;
  }

  /** The same member of `anyInstance`, whose stubs serve this one too. */
  get shared(): Member | undefined {
    return this.double.template?.find(this.kind, this.key);
  }

  admits(value: unknown): boolean {
    return standIns.get(value) === this;
  }
}

/** How a double stands to others. */
export type Role =
  | { readonly kind: 'standalone' }
  /** It is the `new` of a class. */
  | { readonly kind: 'construction'; readonly construction: Construction }
  /** It stands for all the instances of a construction. */
  | { readonly kind: 'anyInstance'; readonly instances: Set<unknown> }
  | { readonly kind: 'instance'; readonly madeBy: Construction }
  /** It is what a described `new` gave, and stands for the instances that its line is paired with. */
  | { readonly kind: 'placeholder'; readonly madeBy: Construction; readonly instances: Set<unknown> }
  /** Under deep answers, it is the `db.user` of `db.user.find(1)`. Its calls go into the log of `db`. */
  | { readonly kind: 'property'; readonly giver: Member }
  | DeepResult;

/** Under deep answers, what a call gave. With a matcher among `args`, it stands for all the results that they match. */
export interface DeepResult {
  readonly kind: 'result';
  readonly giver: Member;
  readonly args: ArgumentPattern;
  readonly isDescription: boolean;
  /** The number of the last such call, or 0 if that was not logged. */
  sequence: number;
}

/** What only an open mock has: one whose members are made on demand, not listed up front. */
export interface OpenMock {
  /** The object that has its `props` and the fields that were set. */
  readonly fields: object;
  /** It has a class, but no constructor has set its fields. */
  unconstructed: boolean;
  /** Its real constructor is running; what that does with the mock is no interaction. */
  constructing: boolean;
  ranRealCode: boolean;
  /** The last member that real code read and did not find. */
  missingKey: Key | undefined;
}

const STANDALONE: Role = { kind: 'standalone' };

/** The state behind one mock, spy or construction. Only its value and its methods refer to it. */
export class Double implements StandIn {
  /** What users hold. */
  value: object | undefined;
  type: AnyClass | undefined;
  /** What a spy, or a mock made in place, was made from. */
  original: object | undefined;
  isSpy = false;
  open: OpenMock | undefined;
  /** For a double that changed something that existed before: what undoes that, and where it was made. */
  replacement: Replacement | undefined;
  madeAt: Location | undefined;
  /** The ordinary object that holds its plain fields. An open mock has none: it sees their use by itself. */
  host: object | undefined;
  /** The `anyInstance` whose stubs serve it too. */
  template: Double | undefined;
  /** By key, what verifying it covers though another double records it: `fs.promises`, or a barrel's function. */
  parts: Map<Key, Double | Member> | undefined;
  /** The members of a spied object that cannot be replaced, such as jsdom's `document.location`. */
  unrecorded: Key[] | undefined;
  readonly root: Double;
  readonly log: CallLog<CallContext>;
  readonly methods: Table<Member> = newTable();
  getters: Table<Member> | undefined;
  setters: Table<Member> | undefined;
  members: Member[] = [];

  constructor(
    private naming: string | ((double: Double) => string),
    readonly behaviour: Behaviour,
    readonly scope: Scope,
    readonly role: Role = STANDALONE,
  ) {
    const holder = role.kind === 'property' ? role.giver.double : undefined;
    this.root = holder?.root ?? this;
    this.log = holder?.log ?? new CallLog();
  }

  get active(): boolean {
    return this.replacement?.active ?? true;
  }

  get inPlace(): boolean {
    return this.replacement !== undefined;
  }

  get construction(): Construction | undefined {
    return this.role.kind === 'construction' ? this.role.construction : undefined;
  }

  get madeBy(): Construction | undefined {
    const { role } = this;
    return role.kind === 'instance' || role.kind === 'placeholder' ? role.madeBy : undefined;
  }

  get standsFor(): Set<unknown> | undefined {
    const { role } = this;
    return role.kind === 'anyInstance' || role.kind === 'placeholder' ? role.instances : undefined;
  }

  /** It gets no calls of its own, but stands for others: `anyInstance`, a `new` in a block, `db.table(any())`. */
  get isDescription(): boolean {
    const { role } = this;
    if (role.kind === 'property') return role.giver.double.isDescription;
    return role.kind === 'result' ? role.isDescription : role.kind === 'anyInstance' || role.kind === 'placeholder';
  }

  /** Working out a name is slow, and most are never shown. */
  get name(): string {
    const { naming } = this;
    if (typeof naming !== 'string') this.naming = internally(() => naming(this));
    return this.naming as string;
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
    // Most doubles have one member in use, and a first push would make room for 17.
    if (this.members.length === 0) this.members = [member];
    else this.members[this.members.length] = member;
    return member;
  }

  /** Lets `key` name a member that records the same function under another name. */
  share(key: Key, member: Member): void {
    this.methods[key] = member;
    if (member.double === this) return;
    this.parts = (this.parts ?? new Map()).set(key, member);
    member.sharers = [...(member.sharers ?? []), this];
  }

  isWithin(outer: Double): boolean {
    return this === outer || (this.role.kind === 'property' && this.role.giver.double.isWithin(outer));
  }

  admits(value: unknown): boolean {
    return standIns.get(value) === this || this.standsFor?.has(value) === true;
  }
}
