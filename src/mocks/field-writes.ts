// What a test writes to the fields of a mock that outlives it is undone with the test.
import { activity, internally } from '../base/activity';
import type { Key } from '../base/builtins';
import type { Double } from '../calls/double';
import { canPatch, unpatchedDescriptor } from '../replace/patch';
import { type Owner, untilScopeEnds } from '../replace/replacement';
import { descriptorInScope, hasReplacedValue, replaceValue } from '../replace/values';
import { currentScope } from '../scope/context';

/** The owner of a change to `double`, if the running test must take that change back. */
export function passingOwner(double: Double): Owner | undefined {
  const scope = activity.internal ? undefined : currentScope();
  return scope === undefined || scope.contains(double.scope) ? undefined : untilScopeEnds(scope);
}

/** Writes a field for the running test alone. It says no where an ordinary assignment is right. */
export function writeForThisTest(double: Double, holder: object, key: Key, value: unknown): boolean {
  const owner = passingOwner(double);
  if (owner === undefined) return false;
  return internally(() => {
    const isWritable = descriptorInScope(holder, key)?.writable ?? descriptorInScope(holder, key) === undefined;
    if (!isWritable || hasReplacedValue(holder, key) || !canPatch(holder, key, 'accessor')) return false;
    replaceValue(owner, holder, key, value, true);
    return true;
  });
}

/** No trap sees a write to an own field of `holder`, so each inner scope starts with a copy of each. */
export function copyFieldsForInnerScopes(double: Double, holder: object): void {
  const kept = new WeakRef(holder);
  double.scope.beforeEachInnerScope((scope) => {
    const fields = kept.deref();
    if (fields === undefined) return false;
    for (const key of Object.keys(fields)) {
      const { value, writable } = unpatchedDescriptor(fields, key) ?? {};
      const isField = writable && typeof value !== 'function' && canPatch(fields, key, 'accessor');
      if (isField && !hasReplacedValue(fields, key, scope)) replaceValue(untilScopeEnds(scope), fields, key, value);
    }
    return true;
  });
}
