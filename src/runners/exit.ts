/** Fails the process for what was found after the runner's report. */
export function failProcess(error: Error): void {
  process.stderr.write(`${error.stack}\n`);
  process.exitCode = 1;
}

/** Fails a process that would succeed, if `check` gives an error as it exits. */
export function checkAtExit(check: () => Error | undefined): void {
  process.once('exit', (code) => {
    const error = code === 0 ? check() : undefined;
    if (error === undefined) return;
    failProcess(error);
    // Mocha's own listener comes later, and would set the code back to 0.
    process.exit(1);
  });
}

/** Mocha and Jasmine declare their tests through globals. */
export function hasGlobalTests(): boolean {
  const { describe, suite } = globalThis as { describe?: unknown; suite?: unknown };
  return typeof (describe ?? suite) === 'function';
}
