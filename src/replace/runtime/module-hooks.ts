import { copiedFrom, exported, holdModule, statement, topLevel, usesReplace } from './top-level';

/** The hooks that concern a module as a whole. Where no runtime is installed, each returns its first argument. */
export const moduleHooks = { topLevel, exported, copiedFrom, statement, holdModule, usesReplace };
