// Connects a site to one member of a double.
import { activity, internally } from '../base/activity';
import { type AnyFunction, hasOwn, type Key, readProperty } from '../base/builtins';
import { isClass } from '../base/reflection';
import { activeStandIn, standIns } from '../base/stand-in';
import { dispatch } from '../calls/dispatcher';
import type { Member } from '../calls/double';
import { ownerOf, type Subject } from '../calls/lookup';
import { METHOD_DOUBLE } from '../calls/method-double';
import type { Owner } from '../replace/replacement';
import { type Layer, type SiteCall, trampolineSites } from '../replace/site';
import type { WrapperSite } from '../replace/trampoline';
import { callbackFor } from './promisified';

const NativePromise = Promise;

/** Whether calling `value` reaches a double. A function that is mocked by reference does not, but its trampoline does. */
export function isDoubleItself(value: unknown): boolean {
  const subject = activeStandIn(value) as Subject | undefined;
  return subject !== undefined && (subject.value === value || trampolineSites.get(value) !== undefined);
}

/** The double sees `await promisify(exec)('ls')` as a call with a callback. The real code gets it as it was made. */
function dispatchWithCallback(member: Member, call: SiteCall): unknown {
  let realPromise: unknown;
  const stubbedPromise = new NativePromise((resolve, reject) => {
    const args = internally(() => [...call.args, callbackFor(member.declaration, resolve, reject)]);
    dispatch(member, call.self, args, call.manner.boundary, undefined, (self) => {
      realPromise = call.proceed(self, call.args);
    });
  });
  return realPromise ?? stubbedPromise;
}

export function layerOf(member: Member): Layer & { group: object } {
  return {
    group: member.double,
    // To inspect a value the library needs only the engine, so any other call then comes from a getter of the user's.
    takesLibraryCall: () => !member.double.inPlace || (activity.inspecting && !member.isBuiltIn),
    handle(call) {
      if (call.manner.isPromisified) return dispatchWithCallback(member, call);
      return dispatch(member, call.self, call.args, call.manner.boundary, undefined, (self, args) =>
        call.proceed(self, args),
      );
    },
  };
}

/** A mocked function has what the runners' call matchers read, and no real function that would lead round it. */
function showAsDouble(trampoline: AnyFunction, key: Key, value: unknown): unknown {
  const subject = standIns.get(trampoline) as Subject | undefined;
  if (subject === undefined || key in Function.prototype) return value;
  const mayBeRealCode = typeof value === 'function' && subject.active && !ownerOf(subject).isSpy;
  const shown = mayBeRealCode && internally(() => !isDoubleItself(value) && !isClass(value)) ? undefined : value;
  return shown === undefined && hasOwn(METHOD_DOUBLE, key) ? readProperty(METHOD_DOUBLE, key, trampoline) : shown;
}

/** Adds a layer that makes the trampoline of `site` a method double. */
export function addMethodLayer(site: WrapperSite, owner: Owner, layer: Layer): AnyFunction {
  site.showProperty = showAsDouble;
  site.add(owner, layer);
  return site.trampoline;
}
