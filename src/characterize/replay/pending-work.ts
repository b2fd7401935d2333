// Work that the code leaves running after a replay must not reach the real collaborators.
import { warnOnce } from '../../agent/warn';
import type { Scope } from '../../scope/scope';
import type { Session } from '../run/session';
import { after, afterTick } from '../run/turns';

const POLL = 20;

/**
 * Restores the collaborators once the code's timers and I/O are done. A promise that it still waits for may never
 * settle, so that holds them only until the test has ended and `timeout` has passed.
 */
export function restoreAfterPendingWork(session: Session, timeout: number): void {
  const { asyncWork, scope } = session;
  let waited = 0;
  const check = (): void => {
    const isInTime = waited < timeout || (timeout > 0 && scope.open && !scope.isRoot);
    const isLeft = asyncWork.hasTimersOrIo() || (isInTime && (session.result === undefined || asyncWork.mayGoOn()));
    waited += POLL;
    if (isLeft) after(POLL, check, false);
    else session.restore();
  };
  session.phase = 'draining';
  check();
}

/** The code may swallow the error that it gets for a late call. With `mustFail`, the test or the run fails anyway. */
export function reportLateUse(error: Error, scope: Scope, mustFail: boolean): void {
  if (!mustFail || scope.isRoot) warnOnce(error.message);
  else if (scope.open) scope.checkAtEnd({ failure: () => error });
  else {
    afterTick(() => {
      throw error;
    });
  }
}
