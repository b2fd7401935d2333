// Nobody keeps a list of a class's instances. So one from before the mock becomes a double when it is first used.
import { internally } from '../base/activity';
import { type AnyClass, getPrototypeOf, isObject, type Key } from '../base/builtins';
import type { CallKind } from '../base/invocation';
import { isAccessor, ownDescriptorOf, prototypeChain } from '../base/reflection';
import { standIns } from '../base/stand-in';
import type { Double } from '../calls/double';
import { leadsToClass } from '../replace/construction-site';
import { classOfPrototype, isCallOf, isSameOrCopy, nameIn } from '../replace/definitions';
import { functionSite } from '../replace/function-site';
import { canPatch } from '../replace/patch';
import { methodSite, propertySites } from '../replace/property-sites';
import type { Owner } from '../replace/replacement';
import { type Arrival, type Diversion, definitionOf, watchFile } from '../replace/runtime/definitions';
import type { Layer } from '../replace/site';
import { originalOf } from '../replace/trampoline';
import { isInSight } from '../scope/sight';
import { mayBeCalledDirectly } from './earlier-references';
import { layerOf } from './member-layer';
import { cannotReplace } from './messages';
import { isMember, propertiesOfTarget } from './target-members';

/** Gives the double of an instance, which it makes at the first use. It gives none if that is another mock's. */
type Adopt = (instance: object) => Double | undefined;

export function adoptAtFirstUse(owner: Owner, type: AnyClass, subclasses: boolean, adopt: Adopt): void {
  function isInstance(self: unknown): self is object {
    const prototype = isObject(self) ? getPrototypeOf(self) : null;
    // While a spy is constructed, its doubles are on a prototype of its own.
    if (prototype === null || standIns.get(prototype) !== undefined) return false;
    if (classOfPrototype(self as object)?.prototype === self) return false;
    if (subclasses) return leadsToClass(prototype, type);
    return prototype === type.prototype || isSameOrCopy(classOfPrototype(prototype), type);
  }

  const layerFor = (kind: CallKind, key: Key): Layer => ({
    handle(call) {
      const { self } = call;
      const double = internally(() => (isInstance(self) ? adopt(self) : undefined));
      const member = double?.find(kind, key);
      return member ? call.handTo(layerOf(member)) : call.proceed(self, call.args);
    },
  });

  /** `save = () => …` is on no prototype, so only its guard can tell of its first call. */
  function watchFields(arrival: Arrival): Diversion | undefined {
    const { self, id, isField } = arrival;
    if (isField || !isObject(self) || !isInSight(owner.scope)) return undefined;
    const field = internally(() => originalOf(ownDescriptorOf(self, nameIn(id))?.value));
    if (!isCallOf(field, arrival) || !internally(() => isInstance(self) && adopt(self))) return undefined;
    return internally(() => functionSite(field)).diversionOf(arrival);
  }

  const { prototype } = type;
  for (const property of propertiesOfTarget(prototype).filter(isMember)) {
    const { key, value } = property;
    if (!canPatch(prototype, key, isAccessor(property) ? 'accessor' : 'value')) {
      if (typeof key === 'symbol') continue;
      throw cannotReplace(`${type.name}.prototype.${key}`);
    }
    for (const kind of ['get', 'set'] as const) {
      if (property[kind]) propertySites(prototype, key)[kind].add(owner, layerFor(kind, key));
    }
    if (isAccessor(property)) continue;
    methodSite(prototype, key).add(owner, layerFor('call', key));
    if (mayBeCalledDirectly(value)) functionSite(value).add(owner, layerFor('call', key));
  }
  const files = new Set(prototypeChain(prototype).map((link) => definitionOf(classOfPrototype(link))?.file));
  for (const file of files) if (file !== undefined) owner.change(() => watchFile(file, watchFields));
}
