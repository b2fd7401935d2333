import { internally } from '../base/activity';
import { hiddenField } from '../base/hidden-field';
import { currentScope } from './context';
import { allScopesAreSeen, type Scope } from './scope';

/** Whether the running code sees what was done in `scope`. */
export function isInSight(scope: Scope): boolean {
  // Finding the scope calls `AsyncLocalStorage`, which a test may have replaced.
  return (scope.open && allScopesAreSeen()) || internally(currentScope).sees(scope);
}

interface Scoped {
  readonly scope: Scope;
  readonly active: boolean;
}

/** Attaches items to any object, of which each test finds its own: the newest that it sees, and an active one first. */
export function scopedField<T extends Scoped>(): {
  get(holder: unknown): T | undefined;
  add(holder: object, item: T): void;
} {
  const lists = hiddenField<T[]>();
  return {
    get(holder) {
      const items = lists.get(holder);
      let found: T | undefined;
      for (let index = 0; items !== undefined && index < items.length; index++) {
        if (isInSight(items[index].scope) && (items[index].active || !found?.active)) found = items[index];
      }
      return found;
    },
    add(holder, item) {
      const isNeeded = (other: T): boolean => other.scope.open && (other.active || !item.scope.sees(other.scope));
      lists.set(holder, [...(lists.get(holder) ?? []).filter(isNeeded), item]);
    },
  };
}
