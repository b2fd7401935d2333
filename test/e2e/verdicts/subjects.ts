export class Repo {
  find(_id: number): string {
    return 'real';
  }
  save(_name: string): void {}
}

export class Clock {
  static now(): number {
    return -1;
  }
}

export function send(_text: string): string {
  return 'real';
}

export function pause(milliseconds = 1): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Lets tests take turns without a race. */
export function gate(): { open: () => void; opened: Promise<void> } {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}

/** Like a server: it does its jobs in the asynchronous context in which it was started. */
export function startWorker(): <T>(job: () => T) => Promise<T> {
  let wake = gate();
  let task = () => {};
  (async () => {
    for (;;) {
      await wake.opened;
      wake = gate();
      task();
    }
  })();
  return (job) =>
    new Promise((resolve) => {
      task = () => resolve(job());
      wake.open();
    });
}
