import { entryPoint } from '../base/activity';
import { disposable } from '../base/disposable';
import { hiddenField } from '../base/hidden-field';
import { anObject, expectOptions, type OptionRule } from '../errors/arguments';
import { type Handle, Replacement, replacements } from '../replace/replacement';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { type Allowed, allowing } from './allow';
import type { Effect } from './guards/effect';
import { isInSandbox, isNode } from './guards/node';
import { LEFT_RUNNING, mockOrAllow, sealNeedsNode, sealNeedsScope } from './messages';
import { refuse } from './refuse';
import { surroundingScopes, type TracedEffect, watchEffects } from './watch';

export interface SealOptions {
  /** What may still happen for real. It adds to what the seals round this one allow. */
  readonly allow?: Allowed;
}

function listOf(wanted: string, accepts: (text: string) => boolean = () => true): OptionRule {
  const isEntry = (item: unknown): boolean => typeof item === 'string' && item.trim() !== '' && accepts(item);
  return { wanted: `an array of ${wanted}`, accepts: (value) => Array.isArray(value) && value.every(isEntry) };
}

const LISTS: Record<keyof Allowed, OptionRule> = {
  hosts: listOf("hosts such as 'localhost:5432', with no scheme and no *", (host) => !/:\/\/|\*/.test(host)),
  paths: listOf("files and folders such as 'build', with no *", (path) => !path.includes('*')),
  commands: listOf("commands such as 'git'"),
};

const allowancesByScope = hiddenField<Set<(effect: Effect) => boolean>>();

function isAllowed(effect: Effect): boolean {
  const allowances = [...surroundingScopes()].flatMap((scope) => [...(allowancesByScope.get(scope) ?? [])]);
  return allowances.some((allows) => allows(effect));
}

function nearestOpen(scope: Scope): Scope {
  return scope.open ? scope : nearestOpen(scope.parent as Scope);
}

function refuseFor(sealed: Scope, effect: TracedEffect): Error {
  // The test that happens to run now is not to blame for what an earlier one left running.
  return sealed.open ? refuse(effect, mockOrAllow(effect)) : refuse(effect, LEFT_RUNNING, nearestOpen(sealed));
}

/**
 * Refuses real connections, name look-ups, child processes, changes to files outside the temporary folder and
 * `process.exit`, until the current scope ends. A mock that misses then fails the test, and harms nothing.
 * Servers that this process opened are allowed, and so is the work of the runner and the compiler.
 *
 * The code gets a `VerificationError`. If it swallows that, the scope fails.
 *
 * @example
 * seal();
 * seal({ allow: { hosts: ['localhost:5432'], paths: ['build'], commands: ['git'] } });
 */
export const seal = entryPoint(function seal(options?: SealOptions): Handle {
  const { allow } = expectOptions('seal()', options, { allow: anObject });
  const allowed = expectOptions('seal({ allow })', allow, LISTS);
  if (!isNode()) throw sealNeedsNode();
  const scope = currentScope();
  if (scope.isRoot && isInSandbox()) throw sealNeedsScope();

  const allows = allowing(allowed);
  const stop = watchEffects(scope, (effect) => refuseFor(scope, effect), { ignores: isAllowed, outlastsScope: true });
  const allowances = allowancesByScope.get(scope) ?? new Set();
  allowancesByScope.set(scope, allowances.add(allows));
  const replacement = new Replacement(scope);
  const restore = entryPoint((): void => {
    allowances.delete(allows);
    stop();
    replacement.restore();
  });
  // A test's restoreAll() leaves the seal of a set-up file. The end of a scope leaves it for the work still running.
  replacement.onRestore(() => scope.open && currentScope().contains(scope) && restore());
  const handle = disposable({ restore }, restore);
  replacements.set(handle, replacement);
  return handle;
});
