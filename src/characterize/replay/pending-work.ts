// Work that the code leaves running after a replay must not reach the real collaborators.
import type { Session } from '../run/session';
import { after } from '../run/turns';

const POLL = 20;

/** Restores the collaborators once the code's timers are done, and its function has ended or `timeout` has passed. */
export function restoreAfterPendingWork(session: Session, timeout: number): void {
  let waited = 0;
  const check = (): void => {
    const isLeft = session.asyncWork.hasTimers() || (session.result === undefined && waited < timeout);
    waited += POLL;
    if (isLeft) after(POLL, check, false);
    else session.restore();
  };
  session.phase = 'draining';
  check();
}
