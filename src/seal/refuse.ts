import { rejected } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import type { VerificationError } from '../errors/errors';
import { currentScope } from '../scope/context';
import type { Scope } from '../scope/scope';
import { noteOnFailedTest, refusal, swallowedRefusal } from './messages';
import type { TracedEffect } from './watch';

const reportedByScope = hiddenField<Set<string>>();

function failAtEnd(scope: Scope, effect: TracedEffect, error: VerificationError): void {
  if (scope.isRoot) {
    // The root is never checked. Node and every runner fail on a rejection that nobody handles.
    rejected(error);
    return;
  }
  let wasChecked = false;
  scope.checkAtEnd({
    failure() {
      wasChecked = true;
      return swallowedRefusal(error);
    },
  });
  // A test that fails by itself is not checked, and "expected 200, got 500" does not tell why.
  scope.onClose(() => wasChecked || console.warn(noteOnFailedTest(effect)));
}

/** The error to refuse `effect` with. It fails `scope` too, in case the code swallows it. Call it `internally`. */
export function refuse(effect: TracedEffect, remedy: string, scope: Scope = currentScope()): VerificationError {
  const error = refusal(effect, remedy);
  const reported = reportedByScope.get(scope) ?? new Set();
  // A client that tries again and again is one problem.
  if (!reported.has(error.message)) failAtEnd(scope, effect, error);
  reportedByScope.set(scope, reported.add(error.message));
  return error;
}
