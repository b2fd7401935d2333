// Stubs from the other end: the answer first, then the call. No real code and no older stub runs.
import { entryPoint } from '../base/activity';
import { hiddenField } from '../base/hidden-field';
import { withdrawChainTo } from '../calls/links';
import { subjectOf } from '../calls/lookup';
import { CallPattern } from '../calls/pattern';
import type { StubStep } from '../calls/stub';
import { describerOf } from '../mocks/describer';
import { currentScope } from '../scope/context';
import { Unfinished } from '../scope/unfinished';
import type { Stubber } from './do-types';
import { unfinishedDo } from './messages';
import { OngoingStub } from './ongoing-stub';
import * as steps from './steps';
import { here } from './subject-of-when';

interface Pending {
  readonly steps: readonly StubStep[];
  readonly statement: Unfinished;
  isLenient?: boolean;
}

const pending = hiddenField<Pending>();

/** Called on a stubber it adds to its steps, and called alone it starts one. */
function verb(name: string, makeSteps: typeof steps.returning): never {
  return entryPoint(function addSteps(this: unknown, ...values: unknown[]): Stubber {
    const earlier = pending.get(this);
    if (earlier) earlier.statement.finished = true;
    const all = [...(earlier?.steps ?? []), ...makeSteps(name, values)];
    const stubber = Object.create(STUBBER);
    pending.set(stubber, {
      steps: all,
      statement: new Unfinished(currentScope(), unfinishedDo),
      isLenient: earlier?.isLenient,
    });
    return stubber;
  }) as never;
}

/**
 * Returns the values in turn.
 *
 * @example
 * doReturn(ann, bob).when(repo).find(1);
 */
export const doReturn: Stubber['doReturn'] = verb('doReturn', steps.returning);

/**
 * Throws the error; for a class of errors, a new instance.
 *
 * @example
 * doThrow(new Error('full')).when(disk).write(any());
 */
export const doThrow: Stubber['doThrow'] = verb('doThrow', steps.throwing);

/**
 * Returns a promise of the value.
 *
 * @example
 * doResolve(receipt).when(bank).charge(100);
 */
export const doResolve: Stubber['doResolve'] = verb('doResolve', steps.resolving);

/**
 * Returns a rejected promise; for a class of errors, with a new instance.
 *
 * @example
 * doReject(new Error('declined')).when(bank).charge(100);
 */
export const doReject: Stubber['doReject'] = verb('doReject', steps.rejecting);

/**
 * Returns a promise that resolves `milliseconds` after the call. Fake timers drive it.
 *
 * @example
 * doResolveAfter(200, 'late').when(cache).load('a');
 */
export const doResolveAfter: Stubber['doResolveAfter'] = verb('doResolveAfter', steps.resolvingLater);

/**
 * Returns a promise that rejects `milliseconds` after the call. Fake timers drive it.
 *
 * @example
 * doRejectAfter(5000, new Error('timed out')).when(api).ping();
 */
export const doRejectAfter: Stubber['doRejectAfter'] = verb('doRejectAfter', steps.rejectingLater);

/**
 * Returns a promise that never settles.
 *
 * @example
 * doHang().when(api).load();
 */
export const doHang: Stubber['doHang'] = verb('doHang', steps.hanging);

/**
 * Calls `answer` with the invocation, and returns what it gives.
 *
 * @example
 * doAnswer(({ args }) => args[0]).when(repo).save(any());
 */
export const doAnswer: Stubber['doAnswer'] = verb('doAnswer', steps.answering);

/**
 * Returns `undefined`; for an async method, a promise of it.
 *
 * @example
 * doNothing().when(spiedList).clear();
 */
export const doNothing: Stubber['doNothing'] = verb('doNothing', steps.doingNothing);

/**
 * Runs the real code.
 *
 * @example
 * doCallRealMethod().when(list).clear();
 */
export const doCallRealMethod: Stubber['doCallRealMethod'] = verb('doCallRealMethod', steps.callingRealMethod);

/** False if `stubber` is not what a function of the do-family gave. */
export function makeLenient(stubber: unknown): boolean {
  const answers = pending.get(stubber);
  if (answers) answers.isLenient = true;
  return answers !== undefined;
}

const when = entryPoint(function when(this: unknown, double: object): unknown {
  const { steps: all, statement, isLenient } = pending.get(this) as Pending;
  statement.finished = true;
  const subject = subjectOf('when()', double);
  withdrawChainTo(subject);
  statement.finished = false;
  return describerOf(subject, {
    stubs: true,
    abandoned() {
      statement.finished = true;
    },
    described(member, args) {
      statement.finished = true;
      const ongoing = new OngoingStub(new CallPattern(member, args, here()));
      if (isLenient) ongoing.stub.strictness = 'lenient';
      ongoing.add(() => all);
    },
  });
});

const STUBBER = {
  doReturn,
  doThrow,
  doResolve,
  doReject,
  doResolveAfter,
  doRejectAfter,
  doHang,
  doAnswer,
  doNothing,
  doCallRealMethod,
  when,
};
