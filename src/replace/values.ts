// Gives a property another value for one scope, while concurrent tests go on seeing their own.
import { internally } from '../base/activity';
import { getOwnPropertyDescriptor, type Key, readProperty } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { ownDescriptorOf } from '../base/reflection';
import { currentScope } from '../scope/context';
import { canPatch, patchFor, unpatchedDescriptor } from './patch';
import { propertySites } from './property-sites';
import { type Owner, untilScopeEnds } from './replacement';
import type { Site } from './site';

const valueGetters = hiddenField<Site>();

/**
 * `holder[key]` gives `value` until `owner` is restored. What an inner scope writes there lasts as long as that scope.
 * A property that cannot become an accessor, such as an array's `length`, has the value for all tests.
 */
export function replaceValue(owner: Owner, holder: object, key: Key, value: unknown, isEnumerable?: boolean): void {
  const sites = canPatch(holder, key, 'accessor') ? propertySites(holder, key, isEnumerable) : undefined;
  if (sites === undefined) return void patchFor(owner, holder, key, { value });
  let current = value;
  const takesLibraryCall = (): boolean => true;
  valueGetters.set(sites.get.trampoline, sites.get);
  sites.get.add(owner, { takesLibraryCall, handle: () => current });
  sites.set.add(owner, {
    takesLibraryCall,
    handle: ({ args }) =>
      internally(() => {
        const scope = currentScope();
        if (scope.contains(owner.scope)) current = args[0];
        else replaceValue(untilScopeEnds(scope), holder, key, args[0]);
      }),
  });
}

function valueSiteOf(holder: object, key: Key): Site | undefined {
  return valueGetters.get(getOwnPropertyDescriptor(holder, key)?.get);
}

/** Whether `viewer` sees a value that `replaceValue` put there. */
export function hasReplacedValue(holder: object, key: Key, viewer = currentScope()): boolean {
  return valueSiteOf(holder, key)?.layers.some(({ scope }) => viewer.sees(scope)) === true;
}

/** The own descriptor as the running code should see it: a replaced value shows as a field, another test's not at all. */
export function descriptorInScope(holder: object, key: Key): PropertyDescriptor | undefined {
  if (valueSiteOf(holder, key) === undefined) return ownDescriptorOf(holder, key);
  return hasReplacedValue(holder, key)
    ? { value: readProperty(holder, key), writable: true }
    : unpatchedDescriptor(holder, key);
}
