// `router.get('/', users.list.bind(users))` has read the method from its object before a test can replace it there.
import { internally } from '../base/activity';
import type { AnyFunction } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { activeStandIn } from '../base/stand-in';
import { Double, type Member } from '../calls/double';
import { isSameOrCopy } from '../replace/definitions';
import { functionSite } from '../replace/function-site';
import type { Owner, Undo } from '../replace/replacement';
import { definitionOf } from '../replace/runtime/definitions';
import { hasForwarder } from '../replace/runtime/forwarders';
import { type Layer, onlyFor } from '../replace/site';
import { originalOf } from '../replace/trampoline';
import type { Scope } from '../scope/scope';
import { replaceMethodInCounterparts } from './counterparts';
import { layerOf } from './member-layer';

/** Whether the agent sees the calls of `method` that do not read it from its object, and knows their receiver. */
export function mayBeCalledDirectly(method: AnyFunction): boolean {
  return definitionOf(method)?.tellsReceiver ?? hasForwarder(method);
}

/** Leads a call of `method` to the double of its receiver. */
function receiversLayer(method: AnyFunction): Layer {
  function memberOf(self: unknown): Member | undefined {
    const double = activeStandIn(self);
    if (!(double instanceof Double) || !double.inPlace) return undefined;
    return double.members.find(({ declaration }) => originalOf(declaration) === method);
  }
  return {
    handle(call) {
      const member = internally(() => memberOf(call.self));
      return member ? call.handTo(layerOf(member)) : call.proceed(call.self, call.args);
    },
  };
}

const sharedLayers = hiddenField<Map<Scope, { users: number; remove?: Undo }>>();

/** A thousand spies of one class share one layer on each method, so that a call does not pass a thousand. */
function useReceiversLayer(method: AnyFunction, scope: Scope): Undo {
  const layers = sharedLayers.get(method) ?? new Map();
  const shared = layers.get(scope) ?? { users: 0 };
  sharedLayers.set(method, layers.set(scope, shared));
  if (shared.users++ === 0) {
    const change = (make: () => Undo): void => {
      shared.remove = make();
    };
    functionSite(method).add({ scope, change }, receiversLayer(method));
  }
  return () => {
    if (--shared.users > 0) return;
    layers.delete(scope);
    shared.remove();
  };
}

/** Brings `member` the calls of `method` on `holder` that go round the property, and those on its counterparts. */
export function replaceEarlierReferences(owner: Owner, method: AnyFunction, member: Member, holder: object): void {
  replaceMethodInCounterparts(owner, holder, member);
  if (!mayBeCalledDirectly(method)) return;
  if (typeof holder !== 'function') owner.change(() => useReceiversLayer(method, owner.scope));
  // A class stands for its copies too, which have no double of their own.
  else
    functionSite(method).add(
      owner,
      onlyFor(({ self }) => isSameOrCopy(self, holder), layerOf(member)),
    );
}
