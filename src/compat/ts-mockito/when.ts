import { entryPoint, internally } from '../../base/activity';
import { type AnyFunction, rejected } from '../../base/builtins';
import { hiddenField } from '../../base/hidden-field';
import type { CallPattern } from '../../calls/pattern';
import type { StubStep } from '../../calls/stub';
import type { Untyped } from '../../matchers/matcher';
import { OngoingStub } from '../../stubbing/ongoing-stub';
import { calling, resolving, returning } from '../../stubbing/steps';
import { descriptionIn, patternOf, takeAsProperty } from './descriptions';

/** Unlike the core's steps, these take a class of errors as it is. */
function failing(verb: string, errors: readonly unknown[], fail: (error: unknown) => unknown): StubStep[] {
  return errors.map((value) => ({ verb, value, answer: () => fail(value) }));
}

function raise(error: unknown): never {
  throw error;
}

interface Stubbed {
  readonly pattern: CallPattern;
  ongoing?: OngoingStub;
}

// Not a private field, which a project that compiles to ES5 could not read in the declarations.
const ofSetter = hiddenField<Stubbed>();

/** Answers that are added after a call, or after another stub, make a new stub with those that are still to come. */
function add(setter: object, makeSteps: (pattern: CallPattern) => StubStep[], boundary: AnyFunction): void {
  internally(() => {
    const state = ofSetter.get(setter) as Stubbed;
    const { pattern, ongoing } = state;
    const steps = makeSteps(pattern);
    if (steps.length === 0) return;
    const stub = ongoing?.stub;
    if (stub?.uses === 0 && pattern.member.stubs.at(-1) === stub) return ongoing?.add(() => steps);
    const toCome = stub ? stub.steps.slice(Math.min(stub.uses, stub.steps.length - 1)) : [];
    state.ongoing = new OngoingStub(pattern);
    state.ongoing.add(() => [...toCome, ...steps]);
  }, boundary);
}

/** The answers of one stub. They are given in turn, and the last repeats. */
export class MethodStubSetter<T, ResolveType = void, _RejectType = Error> {
  /**
   * Returns the values in turn. With none, it stubs nothing on a mock; on a spy it keeps the real code from running.
   *
   * @example
   * when(repo.find(1)).thenReturn(null, ann);
   */
  thenReturn(...values: T[]): this {
    const steps = ({ member }: CallPattern): StubStep[] =>
      values.length > 0 || member.double.isSpy ? returning('thenReturn', values) : [];
    add(this, steps, this.thenReturn);
    return this;
  }

  /**
   * Throws the errors in turn.
   *
   * @example
   * when(repo.find(1)).thenThrow(new Error('offline'));
   */
  thenThrow(...errors: Error[]): this {
    add(this, () => failing('thenThrow', errors, raise), this.thenThrow);
    return this;
  }

  /**
   * Calls `answer` with the arguments of the call.
   *
   * @example
   * when(repo.find(anyNumber())).thenCall((id) => users[id]);
   */
  thenCall(answer: (...args: Untyped[]) => Untyped): this {
    add(this, () => calling('thenCall', [answer]), this.thenCall);
    return this;
  }

  /**
   * Returns a promise of each value in turn; with none, of `undefined`.
   *
   * @example
   * when(repo.load(1)).thenResolve(ann);
   */
  thenResolve(...values: ResolveType[]): this {
    add(this, () => resolving('thenResolve', values), this.thenResolve);
    return this;
  }

  /**
   * Returns a promise that rejects with each error in turn; with none, with an error that names the method.
   *
   * @example
   * when(repo.load(1)).thenReject(new Error('offline'));
   */
  thenReject(...errors: Error[]): this {
    const steps = ({ member }: CallPattern): StubStep[] =>
      failing(
        'thenReject',
        errors.length > 0 ? errors : [new Error(`mocked '${String(member.key)}' rejected`)],
        rejected,
      );
    add(this, steps, this.thenReject);
    return this;
  }
}

/**
 * Starts a stub for a call, or for a property. Of the stubs that match a call, the newest answers.
 *
 * @example
 * when(repo.find(1)).thenReturn(ann);
 */
export const when = entryPoint(function when(method: unknown): unknown {
  const description = descriptionIn('when()', method);
  if (description.args === undefined) takeAsProperty(description.mocked, description.key);
  const setter = new MethodStubSetter();
  ofSetter.set(setter, { pattern: patternOf(description) });
  return setter;
}) as {
  <T>(method: Promise<T>): MethodStubSetter<Promise<T>, T, Error>;
  <T>(method: T): MethodStubSetter<T>;
};
