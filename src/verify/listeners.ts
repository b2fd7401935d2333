const listeners: (() => void)[] = [];

/** Lets a runner count verifications as assertions. */
export function onVerification(listener: () => void): void {
  listeners.push(listener);
}

export function announceVerification(): void {
  for (let index = 0; index < listeners.length; index++) listeners[index]();
}
