// A stub from the moment that its call is described until its scope ends.

import { inspecting } from '../base/activity';
import type { Double, Member } from '../calls/double';
import { ancestorOf, giverOf, stubbedChainsOf } from '../calls/lineage';
import { callsOfMember } from '../calls/lookup';
import { noRealMethod } from '../calls/messages';
import { CallPattern } from '../calls/pattern';
import { progress } from '../calls/progress';
import { Stub, type StubStep } from '../calls/stub';
import { ArgumentPattern } from '../matchers/argument-pattern';
import { snapshotOf } from '../matchers/snapshot';
import { recordField } from '../mocks/fields';
import { alreadyRestored } from '../mocks/messages';
import { currentScope } from '../scope/context';
import type { EndCheck, Scope } from '../scope/scope';
import { fieldOfSpiedInstances, stubOnPlaceholder, unfinishedWhen, unusedStub } from './messages';

function checkStubbable(member: Member): void {
  const root = ancestorOf(member.double);
  if (!member.active) throw alreadyRestored(member.double.name);
  if (root.standsFor === undefined) return;
  if (root.madeBy !== undefined) throw stubOnPlaceholder(member.name);
  if (member.double === root && root.isSpy && member.kind !== 'call' && !member.declared)
    throw fieldOfSpiedInstances(member.name);
}

/** Under `snapshotArguments`, a later change to an object that the stub was written with does not change the stub. */
function keptAsWritten(pattern: CallPattern): CallPattern {
  const { member, args, location } = pattern;
  if (!(member.double.behaviour.snapshotArguments ?? currentScope().settings.snapshotArguments)) return pattern;
  return new CallPattern(
    member,
    new ArgumentPattern(
      inspecting(() => snapshotOf(args.expected)),
      true,
    ),
    location,
  );
}

function listChain(chain: Double, scope: Scope): void {
  const chains = stubbedChainsOf(chain);
  if (chains.has(chain)) return;
  chains.add(chain);
  scope.onClose(() => chains.delete(chain));
}

export class OngoingStub implements EndCheck {
  readonly stub: Stub;
  private readonly pattern: CallPattern;
  /** An error has ended its statement, and said all there is to say. */
  private abandoned = false;

  constructor(written: CallPattern) {
    progress.endStatement();
    checkStubbable(written.member);
    this.pattern = keptAsWritten(written);
    this.stub = new Stub(this.pattern.args, currentScope(), written.location);
    this.stub.scope.checkAtEnd(this);
  }

  get needsEveryTest(): boolean {
    return this.stub.steps.length > 0;
  }

  add(makeSteps: () => readonly StubStep[]): void {
    const { stub } = this;
    const { member } = this.pattern;
    this.abandoned = true;
    const steps = makeSteps();
    const needsRealCode = steps.some(({ verb }) => verb === 'thenCallRealMethod' || verb === 'doCallRealMethod');
    // `anyInstance` need not declare the method: its instances may be of subclasses, or have it as a field.
    if (needsRealCode && member.kind === 'call' && !member.declared && !member.double.standsFor)
      throw noRealMethod(member.name);
    if (stub.steps.length === 0) this.install();
    if (stub.steps.length === 0) stub.steps = steps.slice();
    else for (const step of steps) stub.steps.push(step);
  }

  failure(): Error | undefined {
    const { stub, pattern } = this;
    if (stub.steps.length === 0) return this.abandoned ? undefined : unfinishedWhen(pattern, stub.location ?? {});
    const { member } = pattern;
    const strictness = stub.strictness ?? member.double.behaviour.strictness ?? stub.scope.settings.strictness;
    if (strictness === 'lenient' || stub.uses > 0 || !member.stubs.includes(stub)) return undefined;
    return unusedStub(pattern, callsOfMember(member), stub.location);
  }

  private install(): void {
    const { stub } = this;
    const { member } = this.pattern;
    if (member.kind === 'get') recordField(member);
    if (member.double.isDescription && giverOf(member.double)) listChain(member.double, stub.scope);
    // Most members get one stub, and a first `push` would make room for 17.
    if (member.stubs.length === 0) member.stubs = [stub];
    else member.stubs.push(stub);
    stub.scope.onClose(() => {
      // Scopes undo the newest first.
      if (member.stubs[member.stubs.length - 1] === stub) member.stubs.pop();
      else member.stubs = member.stubs.filter((other) => other !== stub);
    });
  }
}
