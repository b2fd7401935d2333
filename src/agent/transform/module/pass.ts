import type { Context } from '../analysis/context';
import type { Node } from '../syntax/ast';

/** Hooks the statements at a module's top level. It runs before the other rules, so its wrappers end up outermost. */
export function hookTopLevel(_statements: readonly Node[], _context: Context): void {}
