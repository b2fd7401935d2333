// Extends a mock of something that a module made as it loaded to what other loads of that module make in its place.
import { internally } from '../base/activity';
import { type AnyFunction, readProperty } from '../base/builtins';
import { activeStandIn } from '../base/stand-in';
import type { Member } from '../calls/double';
import { isSameOrCopy } from '../replace/definitions';
import { functionSite } from '../replace/function-site';
import { isModule } from '../replace/module-objects';
import { canPatch } from '../replace/patch';
import { methodSite } from '../replace/property-sites';
import type { Owner } from '../replace/replacement';
import { eachCounterpart } from '../replace/runtime/counterparts';
import { definitionOf } from '../replace/runtime/definitions';
import { onlyFor } from '../replace/site';
import { isInSight } from '../scope/sight';
import { layerOf } from './member-layer';

/** A counterpart that is a double itself answers for itself. What another test loads is that test's. */
function forCounterparts(owner: Owner, value: object, replace: (counterpart: object) => void): void {
  const listener = (other: object): void =>
    internally(() => {
      if (activeStandIn(other) === undefined && isInSight(owner.scope)) replace(other);
    });
  owner.change(() => eachCounterpart(value, listener));
}

/** For `exports.auth = requireRole('admin')`. */
export function replaceFunctionInCounterparts(owner: Owner, fn: AnyFunction, member: Member): void {
  forCounterparts(owner, fn, (other) => {
    if (typeof other === 'function') functionSite(other as AnyFunction).add(owner, layerOf(member));
  });
}

/** For `module.exports = new Mailer()`. */
export function replaceMethodInCounterparts(owner: Owner, holder: object, member: Member): void {
  forCounterparts(owner, holder, (other) => {
    const { key } = member;
    if (isModule(other) || !canPatch(other, key, 'value') || typeof readProperty(other, key) !== 'function') return;
    const site = methodSite(other, key);
    // A spy's call goes on to this site, which takes it past the method's guard. Else it would be recorded twice.
    functionSite(site.original);
    site.add(owner, layerOf(member));
  });
}

/** For a static getter or setter. The class itself has it replaced in place. */
export function replaceAccessorInCopies(owner: Owner, accessor: AnyFunction, member: Member, holder: object): void {
  if (definitionOf(holder)?.isMadeOnce !== true) return;
  const layer = onlyFor(({ self }) => self !== holder && isSameOrCopy(self, holder), layerOf(member));
  functionSite(accessor).add(owner, layer);
}
