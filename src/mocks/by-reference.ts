// Has the agent hand out a double wherever instrumented code names the original function.
import { internally } from '../base/activity';
import { type AnyFunction, isObject } from '../base/builtins';
import { usesThis } from '../base/source-text';
import type { Member } from '../calls/double';
import { markInPlace, subjectOfFunction } from '../calls/lookup';
import { functionSite } from '../replace/agent-sites';
import { isSameOrCopy } from '../replace/definitions';
import { isModule } from '../replace/module-objects';
import type { Owner } from '../replace/replacement';
import { onlyFor, type SiteCall } from '../replace/site';
import { replaceFunctionInCounterparts, replaceMethodInCounterparts } from './counterparts';
import { addMethodLayer, layerOf } from './member-layer';

/** Whether it matters on which object `method` is called. Then two objects that have it are mocked apart. */
export function dependsOnReceiver(method: AnyFunction, holder: object): boolean {
  return !isModule(holder) && usesThis(method);
}

/** With a `holder`, calls of the same function as a method of another object are no business of this double. */
export function replaceByReference(owner: Owner, original: AnyFunction, member: Member, holder?: object): AnyFunction {
  const site = functionSite(original);
  const isMeant = ({ self, manner }: SiteCall): boolean =>
    !isObject(self) ||
    self === holder ||
    self === globalThis ||
    // In a copy of the module, the holder is a copy too.
    (manner.callee !== site.original && (typeof holder !== 'function' || isSameOrCopy(self, holder))) ||
    internally(() => isModule(self));
  const isShared = holder !== undefined && dependsOnReceiver(original, holder);
  addMethodLayer(site, owner, isShared ? onlyFor(isMeant, layerOf(member)) : layerOf(member));
  replaceFunctionInCounterparts(owner, site.original, member);
  if (holder !== undefined) replaceMethodInCounterparts(owner, holder, member);
  markInPlace(site.original, subjectOfFunction(member));
  return site.trampoline;
}
