// `when(repo.find(1))` learns of its call only after the call has been made, and a block's calls are not made at all.
// So the state of the statement that a test is writing has to be process-wide, and this object alone changes it.
import { activity, asUser, internally } from '../base/activity';
import { is, resolved, whenSettled } from '../base/builtins';
import type { Location } from '../base/location';
import type { Capture } from '../matchers/captures';
import type { Scope } from '../scope/scope';
import type { Member } from './double';
import type { CallPattern } from './pattern';
import type { Stub } from './stub';

/** A call that was written in a block, and not performed. */
export interface DescribedCall {
  readonly pattern: CallPattern;
  /** What the block got back from it. */
  readonly result?: unknown;
  /** The count that `verify(double, mode)` gave it. */
  readonly count?: { readonly min: number; readonly max: number; readonly description?: string };
}

/** A call that is in a log, with what else it changed. */
export interface PerformedCall {
  readonly member: Member;
  readonly location: Location | undefined;
  readonly sequence: number;
  readonly stub: Stub | undefined;
  readonly captures: readonly Capture[];
}

/** A call with matchers, or the read of a plain field. */
interface UnloggedUse {
  readonly member: Member;
  readonly location?: Location;
  readonly args: unknown[];
  /** The check that fails the test unless a `when` follows. */
  readonly unfinished?: { finished: boolean };
}

/** Is told what a block does, as it does it. */
export interface BlockObserver {
  described(call: DescribedCall): void;
  /** The block has read a member of a double, to call it or not. */
  read(subject: unknown): void;
}

const SETTLED = resolved(undefined);

/** Takes back what `call` changed, and all that its double has logged from `sequence` on. */
function undo({ member, stub, captures }: PerformedCall, sequence: number, scope: Scope): void {
  stub?.count(scope, -1);
  for (const { sink } of captures) sink.forget(sequence);
  member.double.log.dropFrom(sequence);
  member.double.construction?.withdraw(sequence);
}

class Progress {
  #sequence = 0;
  #statementStart = 0;
  #described: DescribedCall[] | undefined;
  #observer: BlockObserver | undefined;
  #last: PerformedCall | UnloggedUse | undefined;
  #lastResult: unknown;
  #runningAnswers = 0;
  /** The calls made by the answers that are running, and by the last one to end. */
  #nested: PerformedCall[] = [];
  #endIsDue = false;

  /** The number of the newest call on any double. */
  get sequence(): number {
    return this.#sequence;
  }

  /** Whether doubles now describe their calls instead of performing them. */
  get isDescribing(): boolean {
    return this.#described !== undefined;
  }

  isInThisStatement(sequence: number): boolean {
    return sequence > this.#statementStart;
  }

  describeCallsIn(block: () => unknown, observer?: BlockObserver): { calls: DescribedCall[]; result: unknown } {
    const [outer, outerObserver] = [this.#described, this.#observer];
    const calls: DescribedCall[] = [];
    this.#described = calls;
    this.#observer = observer;
    try {
      return { calls, result: asUser(block) };
    } finally {
      this.#described = outer;
      this.#observer = outerObserver;
    }
  }

  addDescribed(call: DescribedCall): void {
    this.#described?.push(call);
    this.#observer?.described(call);
  }

  noteRead(subject: unknown): void {
    if (!activity.internal && !activity.quiet) internally(() => this.#observer?.read(subject));
  }

  beginCall(
    member: Member,
    location: Location | undefined,
    stub: Stub | undefined,
    captures: readonly Capture[],
  ): PerformedCall {
    const call = { member, location, sequence: ++this.#sequence, stub, captures };
    if (this.#runningAnswers++ > 0) this.#nested[this.#nested.length] = call;
    else if (this.#nested.length > 0) this.#nested = [];
    return call;
  }

  /** Without `call`, it threw, and no `when` can mean it. */
  endCall(call?: PerformedCall, result?: unknown): void {
    this.#runningAnswers--;
    if (call === undefined) this.endStatement();
    else this.noteUse(call, result);
  }

  noteUse(use: PerformedCall | UnloggedUse, result: unknown): void {
    this.#last = use;
    this.#lastResult = result;
    if (this.#endIsDue) return;
    this.#endIsDue = true;
    whenSettled(SETTLED, () => {
      this.#endIsDue = false;
      this.endStatement();
    });
  }

  /** No later `when` can mean a call made so far, and no double is kept alive. */
  endStatement(): void {
    this.#statementStart = this.#sequence;
    if (this.#runningAnswers === 0 && this.#nested.length > 0) this.#nested = [];
    this.#last = this.#lastResult = undefined;
  }

  /** If the last use gave `result`, takes it back with all that it caused, as if it had not been made. */
  withdrawUseGiving(result: unknown, scope: Scope): UnloggedUse | undefined {
    const last = this.#last;
    if (last === undefined || !is(this.#lastResult, result)) return undefined;
    if ('args' in last) {
      if (last.unfinished) last.unfinished.finished = true;
      return last;
    }
    const { member, location, sequence } = last;
    const args = member.double.log.find(sequence)?.args;
    if (this.#nested.length > 0) {
      // Made inside an answer, the call is on that list itself.
      for (const call of this.#nested) if (call.sequence > sequence) undo(call, sequence, scope);
      this.#nested = this.#nested.filter((call) => call.sequence < sequence);
    }
    undo(last, sequence, scope);
    return args && { member, location, args };
  }
}

export const progress = new Progress();
