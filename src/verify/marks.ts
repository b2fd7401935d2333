// What a passing verification leaves behind.
import type { Call } from '../calls/double';
import type { CallPattern } from '../calls/pattern';
import { commitCaptures } from '../matchers/captures';
import { currentScope } from '../scope/context';

/** A call made outside the test, as in `beforeAll`, is unverified again for the next test. */
function unmarkWhenScopeEnds(calls: readonly Call[]): void {
  const sequences = new Set(calls.map((call) => call.sequence));
  const logs = new Set(calls.map((call) => call.site.member.double.log));
  currentScope().onClose(() => {
    for (const log of logs)
      for (const call of log.calls(({ sequence }) => sequences.has(sequence))) call.verified = false;
  });
}

export function markVerified(pattern: CallPattern, calls: readonly Call[]): void {
  const scope = currentScope();
  const isOuter = (call: Call): boolean => !call.verified && !scope.contains(call.site.scope);
  if (calls.some(isOuter)) unmarkWhenScopeEnds(calls.filter(isOuter));
  const mayCapture = pattern.args.hasCaptor !== false;
  for (const call of calls) {
    call.verified = true;
    if (mayCapture) commitCaptures(pattern.match(call) ?? [], call.sequence);
  }
}
