// Every use of every double passes here. Outside `internally`, this file calls no built-in that a test could mock.
import { activity, inspecting, internally, quietly } from '../base/activity';
import type { AnyFunction } from '../base/builtins';
import { captureLocation, type Location } from '../base/location';
import { type Capture, commitCaptures, NO_CAPTURES } from '../matchers/captures';
import { hasMatcher } from '../matchers/matcher';
import { snapshotOf } from '../matchers/snapshot';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { Unfinished } from '../scope/unfinished';
import { findStub, lastMatch, previewAnswer, runAnswer } from './answering';
import { type DescribedCall, describing } from './describing';
import { type CallSite, type Double, LOCATIONS_PER_MEMBER, type Member } from './double';
import { strayDescription, swallowed, unstubbedCall } from './messages';
import { CallPattern } from './pattern';
import type { Step } from './stub';
import { clearTrail, lastUse, noteCall, noteUse, trail } from './trail';

export function wantsLocation(member: Member): boolean {
  return member.locationsLeft > 0 && !activity.internal && currentScope().settings.locations;
}

/** `boundary` is the function that the caller called. It may take `location` itself, where that costs least. */
export function dispatch(
  member: Member,
  self: unknown,
  args: unknown[],
  boundary: AnyFunction,
  location?: Location,
): unknown {
  const { double } = member;
  const scope = currentScope();
  if (double.inPlace && standsAside(member, scope)) return member.real?.(self, args);
  if (double.constructing) return member.real?.(self, args);
  if (activity.internal || activity.quiet) return answerUnrecorded(member, self, args, scope);
  if (describing.calls !== undefined || double.isDescription || hasMatcher(args)) {
    return describeInternally(member, self, args, boundary, location);
  }
  return perform(siteFor(member, self, args, scope, boundary, location), args, boundary);
}

/** What was replaced in place is real again for other tests, once it is restored, and for the library itself. */
function standsAside({ double, isBuiltIn }: Member, scope: Scope): boolean {
  // To inspect a value the library needs only the engine, so any other call comes from a getter of the user's.
  if (activity.internal && (isBuiltIn || !activity.inspecting)) return true;
  return !double.active || !scope.sees(double.scope);
}

/** For a call made to judge or show a value: by a predicate, by a getter, or by the library itself. */
function answerUnrecorded(member: Member, self: unknown, args: unknown[], scope: Scope): unknown {
  const step = findStub(member, args, scope)?.peek(scope);
  if (!activity.internal || member.double.inPlace) return quietly(() => runAnswer(member, step, self, args));
  if (step === undefined && member.double.isSpy) return member.real?.(self, args);
  return step?.answer ? undefined : step?.value;
}

function describeInternally(
  member: Member,
  self: unknown,
  args: unknown[],
  boundary: AnyFunction,
  location: Location | undefined,
): unknown {
  return internally(() => describe(member, self, args, currentScope(), location), boundary);
}

function describe(
  member: Member,
  self: unknown,
  args: unknown[],
  scope: Scope,
  location: Location | undefined,
): unknown {
  const { calls } = describing;
  const pattern = new CallPattern(member, args, location ?? (scope.settings.locations ? captureLocation() : undefined));
  const stub = hasMatcher(args) ? undefined : findStub(member, args, scope);
  const described: DescribedCall = { pattern, result: previewAnswer(member, self, args, stub, scope) };
  if (calls !== undefined) {
    calls.push(described);
    return described.result;
  }
  // Only `when(…)` can make sense of it, and must follow; but a link of a deep chain is followed by the next link.
  noteUse(member, args, described.result, pattern.location);
  if (member.double.behaviour.kind !== 'deep') {
    lastUse.unfinished = new Unfinished(scope, (location) => strayDescription(pattern, location), pattern.location);
  }
  return described.result;
}

function perform(site: CallSite, args: unknown[], boundary: AnyFunction): unknown {
  const { member, scope } = site;
  const stub = findStub(member, args, scope);
  const captures = stub === undefined ? NO_CAPTURES : lastMatch.captures;
  const step = stub?.peek(scope);
  const sequence = ++trail.sequence;
  stub?.count(scope, 1);
  if (captures.length > 0) commit(captures, sequence);
  if (trail.depth > 0) trail.nested[trail.nested.length] = { member, stub, captures };
  else if (trail.nested.length > 0) trail.nested = [];
  const nestedFrom = trail.nested.length;

  let result: unknown;
  if (step !== undefined && step.answer === undefined && member.kind !== 'new') {
    result = step.value;
    member.double.log.appendReturned(site, sequence, args, result);
  } else {
    result = answer(site, sequence, args, step, boundary);
  }
  noteCall(site, sequence, result, stub, captures, nestedFrom);
  return result;
}

/** Logs the call, and then how the code that answers it ends. */
function answer(
  site: CallSite,
  sequence: number,
  args: unknown[],
  step: Step | undefined,
  boundary: AnyFunction,
): unknown {
  const { member } = site;
  const { log, construction } = member.double;
  const position = log.append(site, sequence, args, step !== undefined);
  trail.depth++;
  try {
    if (step === undefined && isStrict(member, site.scope)) throw internally(() => refuse(site, args), boundary);
    const result = runAnswer(member, step, site.self, args, sequence, site.location);
    if (construction !== undefined) internally(() => construction.adopt(result, sequence), boundary);
    log.settle(position, site, sequence, result, false);
    return result;
  } catch (error) {
    log.settle(position, site, sequence, error, true);
    clearTrail();
    throw error;
  } finally {
    trail.depth--;
  }
}

function siteFor(
  member: Member,
  self: unknown,
  args: unknown[],
  scope: Scope,
  boundary: AnyFunction,
  taken: Location | undefined,
): CallSite {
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

// These are functions of their own because a closure would cost the function round it an allocation on every call.
function commit(captures: readonly Capture[], sequence: number): void {
  internally(() => commitCaptures(captures, sequence));
}

function snapshot(args: unknown[]): unknown[] {
  return inspecting(() => snapshotOf(args));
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
function refuse({ member, scope }: CallSite, args: unknown[]): Error {
  const error = unstubbedCall(member, args, scope);
  scope.oblige({ breach: () => swallowed(error) });
  return error;
}
