// Turns the members of an object that exists into doubles.
import { activity } from '../base/activity';
import { type AnyFunction, is, type Key, ownKeys } from '../base/builtins';
import { captureLocation } from '../base/location';
import { isAccessor, isNative, prototypeChain, tagOf } from '../base/reflection';
import { activeStandIn } from '../base/stand-in';
import { type Double, ITSELF, Member } from '../calls/double';
import { markInPlace, ownerOf, type Subject, subjectOfFunction } from '../calls/lookup';
import { formatKey } from '../errors/format';
import { isCopyOfModule, isModule } from '../replace/module-objects';
import { canPatch, unpatchedDescriptor } from '../replace/patch';
import { methodSite, propertySites } from '../replace/property-sites';
import { type Owner, Replacement, untilScopeEnds } from '../replace/replacement';
import { isAgentActive, requireAgent } from '../replace/require-agent';
import { type Layer, onlyFor } from '../replace/site';
import { originalOf } from '../replace/trampoline';
import { replaceValue } from '../replace/values';
import { rootScope } from '../scope/context';
import { dependsOnReceiver, replaceByReference } from './by-reference';
import { replaceAccessorInCopies } from './counterparts';
import { replaceEarlierReferences } from './earlier-references';
import { addMethodLayer, isDoubleItself, layerOf } from './member-layer';
import { cannotReplace, mockedTwice } from './messages';
import { isMethod, type TargetProperty } from './target-members';

export function subjectBehind(value: unknown): Subject | undefined {
  return activeStandIn(value) as Subject | undefined;
}

export function refuseIfMocked(subject: Subject | undefined): void {
  if (subject?.active) throw mockedTwice(subject.name, ownerOf(subject).madeAt);
}

/** Marks `double` as made in place, until it is restored. */
export function beginInPlace(double: Double): Replacement {
  double.replacement = new Replacement(double.scope, double);
  double.madeAt = activity.boundary && captureLocation();
  return double.replacement;
}

export function declareMethod(double: Double, key: Key, original: AnyFunction): Member {
  const member = double.member('call', key);
  member.declared = true;
  member.declaration = original;
  member.isBuiltIn = isNative(original);
  return member;
}

function answerAlike({ behaviour: one }: Double, { behaviour: other }: Double): boolean {
  return one.kind === other.kind && one.answer === other.answer && one.strictness === other.strictness;
}

/** Doubles the members of one object. */
export class InPlace {
  private readonly owner: Owner;
  /** Importers of a module do not read from this object, so only the agent reaches their calls. */
  private readonly needsAgent: boolean;

  /** With `everywhere`, a function of the object's own is replaced by reference too. `caller` is for messages. */
  constructor(
    private readonly double: Double,
    private readonly target: object,
    private readonly caller: string,
    private readonly everywhere = false,
  ) {
    // A mock that ran its constructor has nothing to restore.
    this.owner = double.replacement ?? untilScopeEnds(rootScope);
    this.needsAgent = tagOf(target) === 'Module' || isCopyOfModule(target);
  }

  replaceMembers(properties: readonly TargetProperty[], props: object = {}): void {
    const { double, owner, target } = this;
    for (const property of properties) {
      const { value } = property;
      if (isAccessor(property)) this.replaceAccessor(property);
      else if (isMethod(value) && (this.everywhere || !double.isSpy || !isDoubleItself(value)))
        this.replaceMethod(property);
    }
    for (const key of ownKeys(props)) {
      const value = Reflect.get(props, key);
      if (canPatch(target, key, 'value')) replaceValue(owner, target, key, value);
      else if (!is(Reflect.get(target, key), value)) throw cannotReplace(double.name + formatKey(key));
    }
  }

  /** The object whose property is to change. A frozen instance, or `localStorage`, takes none, so its prototype serves. */
  private holderOf(key: Key, as: 'value' | 'accessor'): object | undefined {
    const { target } = this;
    const takesProperties = Object.isExtensible(target) && tagOf(target) !== 'Storage';
    const holder = takesProperties ? target : prototypeChain(target).find((link) => Object.hasOwn(link, key));
    return holder && tagOf(holder) !== 'Module' && canPatch(holder, key, as) ? holder : undefined;
  }

  private layerOn(holder: object, member: Member): Layer {
    return holder === this.target ? layerOf(member) : onlyFor(({ self }) => self === this.target, layerOf(member));
  }

  /** A spy runs the real code anyway, and a platform object such as `document` always has fixed getters. */
  private leaveReal(key: Key, isGetter: boolean): void {
    const { double, target } = this;
    if (typeof key === 'symbol') return;
    if (!double.isSpy && !(isGetter && Symbol.toStringTag in target)) throw cannotReplace(double.name + formatKey(key));
    double.unrecorded = [...(double.unrecorded ?? []), key];
  }

  private replaceAccessor({ key, ...descriptor }: TargetProperty): void {
    const holder = this.holderOf(key, 'accessor');
    if (holder === undefined) return void this.leaveReal(key, true);
    for (const kind of ['get', 'set'] as const) {
      const original = descriptor[kind];
      if (original === undefined) continue;
      const member = Object.assign(this.double.member(kind, key), { declared: true, isBuiltIn: isNative(original) });
      propertySites(holder, key)[kind].add(this.owner, this.layerOn(holder, member));
      if (this.everywhere) replaceAccessorInCopies(this.owner, original, member, this.target);
    }
  }

  /** In place where the engine allows it, and by reference where the agent runs. */
  private replaceMethod({ key, value: original, isLazy }: TargetProperty): void {
    const { double, owner, target } = this;
    const holder = this.holderOf(key, 'value');
    const isExport = this.needsAgent || (holder === undefined && isModule(target));
    if (isExport) requireAgent(`${this.caller} of a module namespace`);
    // An inherited method also serves the parent and the siblings, so it is never replaced by reference.
    const byReference = (this.everywhere || !holder) && isAgentActive() && !!unpatchedDescriptor(target, key);
    if (!holder && !isExport && !(byReference && Object.isExtensible(target))) return void this.leaveReal(key, false);

    const earlier = byReference || this.everywhere ? subjectBehind(original) : undefined;
    const shared = unpatchedDescriptor(target, key) && this.sharedMember(original, earlier, holder !== undefined);
    const member = shared ?? declareMethod(double, key, original);
    if (shared) double.share(key, shared);
    const isReached = earlier && (ownerOf(earlier) === double || (!shared && isDoubleItself(original)));
    if (byReference && !isReached) {
      if (!shared && !(earlier instanceof Member && dependsOnReceiver(original, target))) refuseIfMocked(earlier);
      replaceByReference(owner, original, member, target);
    } else if (!byReference && double.inPlace) replaceEarlierReferences(owner, original, member, target);
    if (holder === undefined) return;
    const site = methodSite(holder, key, { constant: isLazy ? original : undefined });
    markInPlace(addMethodLayer(site, owner, this.layerOn(holder, member)), subjectOfFunction(member));
  }

  /** The member that records this function already, reached by another way: `f.default === f`, or a barrel's export. */
  private sharedMember(original: AnyFunction, earlier: Subject | undefined, isInPlace: boolean): Member | undefined {
    const { double, target } = this;
    if (originalOf(original) === target) return double.methods[ITSELF];
    if (!(earlier instanceof Member) || !earlier.double.inPlace) return undefined;
    if (earlier.double === double) return isInPlace ? undefined : earlier;
    return answerAlike(earlier.double, double) && !dependsOnReceiver(original, target) ? earlier : undefined;
  }
}
