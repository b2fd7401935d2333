// What the code has left running after a replay must not find the real collaborators.
import type { Session } from '../run/session';
import { after } from '../run/turns';

const POLL = 20;

/** Puts the collaborators back once the code's timers are done, and its function has ended or `patience` has. */
export function linger(session: Session, patience: number): void {
  let waited = 0;
  const check = (): void => {
    const isLeft = session.background.hasTimers() || (session.ending === undefined && waited < patience);
    waited += POLL;
    if (isLeft) after(POLL, check, false);
    else session.restore();
  };
  session.phase = 'lingering';
  check();
}
