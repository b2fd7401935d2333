// Finds the answer to a call. Nothing here records it.

import { internally } from '../base/activity';
import { type AnyFunction, type Key, resolved, whenSettled } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import type { CallKind, Invocation } from '../base/invocation';
import { formatLocation, type Location } from '../base/location';
import { isAsync } from '../base/reflection';
import type { ArgumentPattern } from '../matchers/argument-pattern';
import type { Capture } from '../matchers/captures';
import { mightMatch } from '../matchers/many-patterns';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { type Double, ITSELF, type Member, type RealCode } from './double';
import { chainsServing, giverOf } from './lineage';
import { runRealCode } from './real-code';
import type { Stub, StubStep } from './stub';

export function publicKeyOf({ key, kind, double }: Member): string | symbol {
  if (key !== ITSELF) return key;
  return kind === 'new' ? 'constructor' : double.name;
}

export class LiveInvocation implements Invocation {
  readonly member: string | symbol;
  readonly kind: CallKind;
  readonly #target: Member;
  readonly #sequence: number;
  readonly #location: Location | undefined;
  readonly #real: RealCode | undefined;

  /** `sequence` is 0 for a call that is not logged. */
  constructor(
    target: Member,
    readonly self: unknown,
    readonly args: unknown[],
    real: RealCode | undefined,
    sequence = 0,
    location?: Location,
  ) {
    this.member = publicKeyOf(target);
    this.kind = target.kind;
    this.#target = target;
    this.#real = real;
    this.#sequence = sequence;
    this.#location = location;
  }

  static originOf(invocation: Invocation): { member: Member; sequence: number; real: RealCode | undefined } {
    const live = invocation as LiveInvocation;
    return { member: live.#target, sequence: live.#sequence, real: live.#real };
  }

  get location(): string | undefined {
    return internally(() => formatLocation(this.#location));
  }

  // An arrow, so that it can be destructured.
  readonly callRealMethod = (...args: unknown[]): unknown =>
    runRealCode(this.#target, this.#real, this.self, args.length > 0 ? args : this.args);
}

export interface StubMatch {
  readonly stub: Stub;
  /** What captors would take from the call. */
  readonly captures: readonly Capture[];
}

const argsOf = (stub: Stub): ArgumentPattern => stub.args;

/** The newest stub that matches. An instance's own stubs come before those of `anyInstance`. */
export function matchStub(member: Member, args: unknown[], scope: Scope): StubMatch | undefined {
  const stubs =
    giverOf(member.double) === undefined ? mightMatch(member.stubs, argsOf, args) : stubsOfChain(member, args);
  for (let index = stubs.length - 1; index >= 0; index--) {
    const stub = stubs[index];
    const captures = scope.sees(stub.scope) ? stub.args.match(args, scope.settings) : undefined;
    if (captures !== undefined) return { stub, captures };
  }
  const { shared } = member;
  return shared && matchStub(shared, args, scope);
}

export function findStub(member: Member, args: unknown[], scope: Scope): Stub | undefined {
  return matchStub(member, args, scope)?.stub;
}

/** In a deep mock, a member's own stubs and those of the described chains that stand for it, oldest first. */
function stubsOfChain({ double, kind, key }: Member, args: unknown[]): Stub[] {
  return internally(() => {
    const stubs = [double, ...chainsServing(double)].flatMap((holder) =>
      mightMatch(holder.find(kind, key)?.stubs ?? [], argsOf, args),
    );
    return stubs.sort((one, other) => one.serial - other.serial);
  });
}

function isStubbed(member: Member | undefined, scope: Scope): boolean {
  if (member === undefined) return false;
  for (let index = 0; index < member.stubs.length; index++) if (scope.sees(member.stubs[index].scope)) return true;
  return false;
}

function chainHasStub(double: Double, kind: CallKind, key: Key): boolean {
  return internally(() =>
    [double, ...chainsServing(double)].some((holder) => isStubbed(holder.find(kind, key), currentScope())),
  );
}

/** Whether the current scope sees a stub for this use of `double`, its own or one of `anyInstance`. */
export function hasStub(double: Double, kind: CallKind, key: Key): boolean {
  if (giverOf(double) !== undefined) return chainHasStub(double, kind, key);
  const own = double.find(kind, key);
  const shared = double.template?.find(kind, key);
  if (own === undefined && shared === undefined) return false;
  const scope = currentScope();
  return isStubbed(own, scope) || isStubbed(shared, scope);
}

export function emptyAnswer(member: Member): unknown {
  return answersLater(member) ? resolved(undefined) : undefined;
}

const asyncFunctions = hiddenField<boolean>();

function learnIfAsync(fn: AnyFunction): boolean {
  const verdict = internally(() => isAsync(fn));
  asyncFunctions.set(fn, verdict);
  return verdict;
}

export function answersLater(member: Member): boolean {
  const { declaration } = member;
  member.isAsync ??= declaration !== undefined && (asyncFunctions.get(declaration) ?? learnIfAsync(declaration));
  return member.isAsync;
}

/** Whether `await` is asking a mock of a thenable class. Left unanswered, it would wait for ever. */
function isBeingAwaited({ key, double }: Member, args: unknown[]): boolean {
  return key === 'then' && double.behaviour.kind !== 'custom' && typeof args[0] === 'function';
}

/** Whether Node is draining a real stream that is mocked in place. It calls `read()` until that gives `null`. */
function isBeingDrained({ key, double }: Member): boolean {
  return key === 'read' && double.behaviour.kind !== 'custom' && !!double.host && '_readableState' in double.host;
}

/** Runs `step`, or without one the default answer. */
export function runAnswer(
  member: Member,
  step: StubStep | undefined,
  self: unknown,
  args: unknown[],
  real?: RealCode,
  sequence?: number,
  location?: Location,
): unknown {
  const { kind, answer, continueChain } = member.double.behaviour;
  if (step !== undefined && step.answer === undefined) return step.value;
  if (step === undefined && kind === 'real') return real && runRealCode(member, real, self, args);
  if (step === undefined && isBeingAwaited(member, args))
    return whenSettled(resolved(undefined), args[0] as AnyFunction);
  if (step === undefined && isBeingDrained(member)) return null;
  const chosen = step?.answer ?? answer;
  if (chosen === undefined) return emptyAnswer(member);
  const invocation = new LiveInvocation(member, self, args, real, sequence, location);
  const result = chosen(invocation);
  const isNewPromise = continueChain && step && internally(() => /^(then|do)(Resolve|Reject)/.test(step.verb));
  return isNewPromise ? continueChain(result as object, invocation) : result;
}

/** What a call that is not performed gives back. It runs none of the user's answers, and uses up none. */
export function previewAnswer(
  member: Member,
  self: unknown,
  args: unknown[],
  stub: Stub | undefined,
  scope: Scope,
): unknown {
  const { double } = member;
  if (double.construction) return double.construction.placeholder();
  const step = stub?.peek(scope);
  if (step !== undefined && step.answer === undefined) return step.value;
  const { kind } = double.behaviour;
  return kind === 'deep' || kind === 'self' ? runAnswer(member, undefined, self, args) : undefined;
}
