// Works out which call the argument of `when` stands for.
import { activity } from '../base/activity';
import { type AnyFunction, is, isObject, whenSettled } from '../base/builtins';
import { captureLocation, type Location } from '../base/location';
import { isAsync, tagOf } from '../base/reflection';
import { standIns } from '../base/stand-in';
import { Member } from '../calls/double';
import { withdrawLinksTo } from '../calls/links';
import { asyncDescription, notALine, nothingDescribed } from '../calls/messages';
import { CallPattern } from '../calls/pattern';
import { type BlockObserver, progress } from '../calls/progress';
import { fieldReadBy } from '../mocks/fields';
import { memberOf } from '../mocks/members';
import { currentScope } from '../scope/context';
import { methodNotCalled, notACallOnADouble, severalCallsDescribed } from './messages';

export function here(): Location | undefined {
  return currentScope().settings.locations ? captureLocation(activity.boundary, 1) : undefined;
}

function silence(promise: unknown): void {
  if (standIns.get(promise) === undefined && tagOf(promise) === 'Promise') {
    try {
      whenSettled(promise, undefined, () => {});
    } catch {
      // It only poses as a promise.
    }
  }
}

/** Describes the calls in a function of the user's, which must not be async. */
export function describeBlock(
  caller: string,
  block: AnyFunction,
  observer?: BlockObserver,
): ReturnType<typeof progress.describeCallsIn> {
  if (isAsync(block)) throw asyncDescription(caller);
  progress.endStatement();
  const described = progress.describeCallsIn(block, observer);
  const { calls, result } = described;
  if (tagOf(result) === 'Promise' && !standIns.get(result) && !calls.some((call) => call.result === result)) {
    silence(result);
    throw asyncDescription(caller);
  }
  return described;
}

/** A mock cannot know that `port` is no method, so `config.port` gives a method double. */
function propertyBehind(value: unknown): CallPattern | undefined {
  const member = standIns.get(value);
  if (!(member instanceof Member)) return undefined;
  if (member.declared || !member.double.open) throw methodNotCalled(member.name);
  return new CallPattern(memberOf(member.double, 'get', member.key), [], here());
}

function lastUseGiving(value: unknown): CallPattern | undefined {
  const use = progress.withdrawUseGiving(value, currentScope());
  if (use === undefined) return undefined;
  if (isObject(value)) silence(value);
  return new CallPattern(use.member, use.args, use.location ?? here());
}

function describedBy(thunk: AnyFunction): CallPattern {
  const { calls, result } = describeBlock('when()', thunk);
  if (calls.some((call) => call.count !== undefined)) throw notALine('verify()');
  const last = calls.at(-1);
  const givesLastCall = last !== undefined && result !== undefined && is(last.result, result);
  const property = givesLastCall
    ? undefined
    : (result !== undefined || !last) && (lastUseGiving(result) ?? propertyBehind(result));
  if (property) return property;
  if (last === undefined) {
    const field = fieldReadBy(thunk);
    if (field === undefined) throw nothingDescribed('when()', 'when(() => repo.find(1))');
    return new CallPattern(field, [], here());
  }
  // An earlier call may lead to the last, as in `db.table().find()`, or give its argument; but not if it gave nothing.
  const stray = calls.find((call) => call !== last && call.result === undefined);
  if (stray) throw severalCallsDescribed(stray.pattern, last.pattern);
  return last.pattern;
}

export function patternFor(value: unknown): CallPattern {
  const pattern = lastUseGiving(value) ?? propertyBehind(value);
  if (pattern !== undefined) {
    withdrawLinksTo(pattern.member.double);
    return pattern;
  }
  const double = standIns.get(value);
  if (typeof value !== 'function') throw notACallOnADouble(value);
  if (double?.active) throw methodNotCalled(double.name);
  return describedBy(value as AnyFunction);
}
