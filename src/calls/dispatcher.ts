// Every use of every double passes here. Outside `internally`, this file calls no built-in that a test could mock.
import { activity, inspecting, internally, quietly } from '../base/activity';
import type { AnyFunction } from '../base/builtins';
import { captureLocation, type Location } from '../base/location';
import { commitCaptures, NO_CAPTURES } from '../matchers/captures';
import { hasMatcher } from '../matchers/matcher';
import { snapshotOf } from '../matchers/snapshot';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { Unfinished } from '../scope/unfinished';
import { findStub, matchStub, previewAnswer, runAnswer } from './answering';
import { type CallContext, type Double, LOCATIONS_PER_MEMBER, type Member, type RealCode } from './double';
import { strayDescription, swallowed, unstubbedCall } from './messages';
import { CallPattern } from './pattern';
import { type PerformedCall, progress } from './progress';
import type { StubStep } from './stub';

export function wantsLocation(member: Member): boolean {
  return member.locationsLeft > 0 && !activity.internal && currentScope().settings.locations;
}

/**
 * `boundary` is the function that the caller called. It may take `location` itself, where that costs least.
 * `real` runs what the double stands in front of.
 */
export function dispatch(
  member: Member,
  self: unknown,
  args: unknown[],
  boundary: AnyFunction,
  location?: Location,
  real: RealCode | undefined = member.real,
): unknown {
  const { double } = member;
  const scope = currentScope();
  if (double.open?.constructing) return real?.(self, args);
  if (activity.internal || activity.quiet) return answerUnrecorded(member, self, args, scope, real);
  if (progress.isDescribing || double.isDescription || hasMatcher(args)) {
    return describe(member, self, args, boundary, location);
  }
  return perform(siteFor(member, self, args, scope, boundary, location), args, boundary, real);
}

/** For a call made to judge or show a value: by a predicate, by a getter, or by the library itself. */
function answerUnrecorded(member: Member, self: unknown, args: unknown[], scope: Scope, real?: RealCode): unknown {
  const step = findStub(member, args, scope)?.peek(scope);
  if (!activity.internal || member.double.inPlace) return quietly(() => runAnswer(member, step, self, args, real));
  if (step === undefined && member.double.isSpy) return real?.(self, args);
  return step?.answer ? undefined : step?.value;
}

function describe(member: Member, self: unknown, args: unknown[], boundary: AnyFunction, taken?: Location): unknown {
  return internally(() => {
    const scope = currentScope();
    const location = taken ?? (scope.settings.locations ? captureLocation() : undefined);
    const pattern = new CallPattern(member, args, location);
    const stub = hasMatcher(args) ? undefined : findStub(member, args, scope);
    const result = previewAnswer(member, self, args, stub, scope);
    if (progress.isDescribing) {
      progress.addDescribed({ pattern, result });
      return result;
    }
    // Only `when(…)` can make sense of it, and must follow; but a link of a deep chain is followed by the next link.
    const isLink = member.double.behaviour.kind === 'deep';
    const unfinished = isLink
      ? undefined
      : new Unfinished(scope, (where) => strayDescription(pattern, where), location);
    progress.noteUse({ member, location, args, unfinished }, result);
    return result;
  }, boundary);
}

/** Logs the call, answers it, and logs how that ended. */
function perform(site: CallContext, args: unknown[], boundary: AnyFunction, real: RealCode | undefined): unknown {
  const { member, scope, location } = site;
  const { log } = member.double;
  const match = matchStub(member, args, scope);
  const step = match?.stub.peek(scope);
  const call = progress.beginCall(member, location, match?.stub, match?.captures ?? NO_CAPTURES);
  const { sequence, captures } = call;
  const position = log.append(site, sequence, args, step !== undefined);
  let result: unknown;
  try {
    match?.stub.count(scope, 1);
    const isReady = step !== undefined && step.answer === undefined && captures.length === 0 && member.kind !== 'new';
    result = isReady ? step.value : answer(site, call, step, args, boundary, real);
  } catch (error) {
    log.settle(position, site, sequence, error, true);
    progress.endCall();
    throw error;
  }
  log.settle(position, site, sequence, result, false);
  progress.endCall(call, result);
  return result;
}

/** Apart from `perform`, since its closures would cost even a call with a ready value an allocation. */
function answer(
  site: CallContext,
  { member, sequence, captures }: PerformedCall,
  step: StubStep | undefined,
  args: unknown[],
  boundary: AnyFunction,
  real: RealCode | undefined,
): unknown {
  const { construction } = member.double;
  if (captures.length > 0) internally(() => commitCaptures(captures, sequence));
  if (step === undefined && isStrict(member, site.scope)) throw internally(() => refuse(site, args), boundary);
  const result = runAnswer(member, step, site.self, args, real, sequence, site.location);
  if (construction !== undefined) internally(() => construction.adopt(result, sequence), boundary);
  return result;
}

function snapshot(args: unknown[]): unknown[] {
  return inspecting(() => snapshotOf(args));
}

function siteFor(
  member: Member,
  self: unknown,
  args: unknown[],
  scope: Scope,
  boundary: AnyFunction,
  taken: Location | undefined,
): CallContext {
  const { lastSite } = member;
  const locate = member.locationsLeft > 0 && scope.settings.locations;
  const snapshots = member.double.behaviour.snapshotArguments ?? scope.settings.snapshotArguments;
  const plain = !locate && !snapshots;
  if (plain && lastSite !== undefined && lastSite.self === self && lastSite.scope === scope) return lastSite;

  if (locate) member.locationsLeft--;
  if (scope !== member.double.scope || member.double.root.madeBy !== undefined) useFrom(scope, member.double);
  const location = locate ? (taken ?? captureLocation(boundary)) : undefined;
  const site = { member, self, scope, location, snapshot: snapshots ? snapshot(args) : undefined };
  if (plain) member.lastSite = site;
  return site;
}

/** What a test adds to a double that outlives it goes when the test ends. */
function useFrom(scope: Scope, double: Double): void {
  internally(() => {
    double.root.madeBy?.recall(double.root, scope);
    if (!scope.contains(double.scope)) scope.borrow(double, () => forgetCallsFrom(scope, double));
  });
}

function forgetCallsFrom(scope: Scope, double: Double): void {
  double.log.drop((site) => scope.contains(site.scope));
  for (const member of double.members) {
    member.lastSite = undefined;
    member.locationsLeft = LOCATIONS_PER_MEMBER;
  }
}

/** A default answer that the user chose, as for a spy, stubs everything, unless that same double asks to be strict. */
function isStrict({ double, kind }: Member, scope: Scope): boolean {
  const { strictness, kind: answerKind } = double.behaviour;
  return (strictness ?? (answerKind === 'defaults' && scope.settings.strictness)) === 'strict' && kind !== 'new';
}

/** The code under test may swallow the error, so the scope reports it too. */
function refuse({ member, scope }: CallContext, args: unknown[]): Error {
  const error = unstubbedCall(member, args, scope);
  scope.checkAtEnd({ failure: () => swallowed(error) });
  return error;
}
