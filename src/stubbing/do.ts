// Stubs from the other end: the answer first, then the call. No real code and no older stub runs.
import { entryPoint } from '../base/activity';
import { hiddenField } from '../base/hidden-field';
import { withdrawChainTo } from '../calls/links';
import { subjectOf } from '../calls/lookup';
import { CallPattern } from '../calls/pattern';
import type { Step } from '../calls/stub';
import { describerOf } from '../mocks/describer';
import { currentScope } from '../scope/context';
import { Unfinished } from '../scope/unfinished';
import type { Stubber } from './do-types';
import { unfinishedDo } from './messages';
import { OngoingStub } from './ongoing-stub';
import * as steps from './steps';
import { here } from './subject-of-when';

interface Pending {
  readonly steps: readonly Step[];
  readonly statement: Unfinished;
}

const pending = hiddenField<Pending>();

/** Called on a stubber it adds to its steps, and called alone it starts one. */
function verb(name: string, makeSteps: typeof steps.returning): never {
  return entryPoint(function addSteps(this: unknown, ...values: unknown[]): Stubber {
    const earlier = pending.get(this);
    if (earlier) earlier.statement.finished = true;
    const all = [...(earlier?.steps ?? []), ...makeSteps(name, values)];
    const stubber = Object.create(STUBBER);
    pending.set(stubber, { steps: all, statement: new Unfinished(currentScope(), unfinishedDo) });
    return stubber;
  }) as never;
}

/** @example doReturn(ann, bob).when(repo).find(1); */
export const doReturn: Stubber['doReturn'] = verb('doReturn', steps.returning);
/** @example doThrow(new Error('full')).when(disk).write(any()); */
export const doThrow: Stubber['doThrow'] = verb('doThrow', steps.throwing);
/** @example doResolve(receipt).when(bank).charge(100); */
export const doResolve: Stubber['doResolve'] = verb('doResolve', steps.resolving);
/** @example doReject(new Error('declined')).when(bank).charge(100); */
export const doReject: Stubber['doReject'] = verb('doReject', steps.rejecting);
/** @example doAnswer(({ args }) => args[0]).when(repo).save(any()); */
export const doAnswer: Stubber['doAnswer'] = verb('doAnswer', steps.answering);
/** @example doNothing().when(spiedList).clear(); */
export const doNothing: Stubber['doNothing'] = verb('doNothing', steps.doingNothing);
/** @example doCallRealMethod().when(list).clear(); */
export const doCallRealMethod: Stubber['doCallRealMethod'] = verb('doCallRealMethod', steps.callingRealMethod);

const when = entryPoint(function when(this: unknown, double: object): unknown {
  const { steps: all, statement } = pending.get(this) as Pending;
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
      new OngoingStub(new CallPattern(member, args, here())).add(() => all);
    },
  });
});

const STUBBER = { doReturn, doThrow, doResolve, doReject, doAnswer, doNothing, doCallRealMethod, when };
