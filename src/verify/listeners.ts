const listeners: (() => void)[] = [];
let muted = 0;

/** Lets a runner count verifications as assertions. */
export function onVerification(listener: () => void): void {
  listeners.push(listener);
}

/** Polling counts as one verification, however often it checks. */
export function unannounced<T>(check: () => T): T {
  muted++;
  try {
    return check();
  } finally {
    muted--;
  }
}

export function announceVerification(): void {
  if (muted > 0) return;
  for (let index = 0; index < listeners.length; index++) listeners[index]();
}
