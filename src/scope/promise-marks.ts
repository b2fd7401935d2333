import type * as AsyncHooks from 'node:async_hooks';
import { internally } from '../base/activity';
import { defineProperty, ownKeys, resolved } from '../base/builtins';

const HIDDEN = { enumerable: false };

/**
 * Before Node 24, an `AsyncLocalStorage` writes its ids onto every promise as enumerable symbols, so that two equal
 * promises compare as unequal and print differently. This hides them. Call it once the storage has been used.
 */
export function hidePromiseMarks({ createHook }: typeof AsyncHooks): { disable(): void } | undefined {
  const marks = internally(() => ownKeys(resolved(undefined)));
  if (marks.length === 0) return undefined;
  return createHook({
    init(_id, type, _trigger, promise: object) {
      if (type !== 'PROMISE') return;
      for (let index = 0; index < marks.length; index++) {
        if (marks[index] in promise) defineProperty(promise, marks[index], HIDDEN);
      }
    },
  }).enable();
}
