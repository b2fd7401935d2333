// Every use of every double passes here. Outside `internally`, this file calls no built-in that a test could mock.
import { activity, internally } from '../base/activity';
import type { AnyFunction } from '../base/builtins';
import { captureLocation } from '../base/location';
import { commitCaptures, NO_CAPTURES } from '../matchers/captures';
import { hasMatcher } from '../matchers/matcher';
import { snapshotOf } from '../matchers/snapshot';
import { strayDescription, swallowed, unstubbedCall } from '../report/stubbing';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { Unfinished } from '../scope/unfinished';
import { findStub, lastMatch, previewAnswer, runAnswer } from './answering';
import { type DescribedCall, describing } from './describing';
import { type CallSite, type Double, LOCATIONS_PER_MEMBER, type Member } from './double';
import { CallPattern } from './pattern';
import { clearTrail, lastUse, noteUse, trail } from './trail';

/** `boundary` is the function that the caller called; locations start below it. */
export function dispatch(member: Member, self: unknown, args: unknown[], boundary: AnyFunction): unknown {
  const { double } = member;
  const scope = currentScope();
  const standsAside = double.inPlace && (activity.internal || !double.active || !scope.sees(double.scope));
  if (standsAside || double.constructing) return member.real?.(self, args);
  if (activity.internal) return double.isSpy ? member.real?.(self, args) : plainPreview(member, args, scope);
  if (activity.quiet) return runAnswer(member, findStub(member, args, scope)?.peek(scope), self, args);
  if (describing.calls !== undefined || double.root.standsFor !== undefined || hasMatcher(args)) {
    return internally(() => describe(member, self, args, scope), boundary);
  }
  return perform(member, self, args, scope, boundary);
}

/** The library reads a mock's property while it compares or formats. */
function plainPreview(member: Member, args: unknown[], scope: Scope): unknown {
  const step = findStub(member, args, scope)?.peek(scope);
  return step?.answer ? undefined : step?.value;
}

function describe(member: Member, self: unknown, args: unknown[], scope: Scope): unknown {
  const { calls } = describing;
  const pattern = new CallPattern(member, args, scope.settings.locations ? captureLocation() : undefined);
  const stub = hasMatcher(args) ? undefined : findStub(member, args, scope);
  const described: DescribedCall = { pattern, result: previewAnswer(member, self, args, stub, scope) };
  if (calls !== undefined) {
    calls.push(described);
    return described.result;
  }
  // Only `when(…)` can make sense of it, and must follow; but a link of a deep chain is followed by the next link.
  noteUse(member, args, described.result, 0);
  lastUse.location = pattern.location;
  if (member.double.behaviour.kind !== 'deep') {
    lastUse.unfinished = new Unfinished(scope, (location) => strayDescription(pattern, location), pattern.location);
  }
  return described.result;
}

function perform(member: Member, self: unknown, args: unknown[], scope: Scope, boundary: AnyFunction): unknown {
  const { double } = member;
  const site = siteFor(member, self, args, scope, boundary);
  const stub = findStub(member, args, scope);
  const captures = stub === undefined ? NO_CAPTURES : lastMatch.captures;
  const step = stub?.peek(scope);
  const sequence = ++trail.sequence;
  const position = double.log.append(site, sequence, args, stub !== undefined);
  stub?.count(scope, 1);
  if (captures.length > 0) internally(() => commitCaptures(captures, sequence));
  if (trail.depth > 0) trail.nested[trail.nested.length] = { member, stub, captures };
  else if (trail.nested.length > 0) trail.nested = [];
  const nestedFrom = trail.nested.length;

  let result: unknown;
  trail.depth++;
  try {
    if (stub === undefined && isStrict(member, scope)) throw internally(() => refuse(site, args), boundary);
    result = runAnswer(member, step, self, args, sequence, site.location);
    if (member.kind === 'new') internally(() => double.construction?.adopt(result, sequence), boundary);
  } catch (error) {
    double.log.settle(position, site, sequence, error, true);
    clearTrail();
    throw error;
  } finally {
    trail.depth--;
  }
  double.log.settle(position, site, sequence, result, false);
  noteUse(member, args, result, sequence);
  lastUse.location = site.location;
  lastUse.stub = stub;
  lastUse.captures = captures;
  lastUse.nestedFrom = nestedFrom;
  return result;
}

function siteFor(member: Member, self: unknown, args: unknown[], scope: Scope, boundary: AnyFunction): CallSite {
  const { double, lastSite } = member;
  const locate = member.locationsLeft > 0 && scope.settings.locations;
  const snapshots = double.behaviour.snapshotArguments ?? scope.settings.snapshotArguments;
  const plain = !locate && !snapshots;
  if (plain && lastSite !== undefined && lastSite.self === self && lastSite.scope === scope) return lastSite;

  if (locate) member.locationsLeft--;
  const { root } = double;
  if (root.madeBy !== undefined) internally(() => root.madeBy?.recall(root, scope));
  if (scope !== double.scope && !scope.contains(double.scope)) {
    internally(() => scope.borrow(double, () => forgetCallsFrom(scope, double)));
  }
  const location = locate ? captureLocation(boundary) : undefined;
  const site = { member, self, scope, location, snapshot: snapshots ? internally(() => snapshotOf(args)) : undefined };
  if (plain) member.lastSite = site;
  return site;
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
