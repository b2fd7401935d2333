// The resolve hook costs time, so it is put in place, or tried out, only when a test first needs it.

let install: (() => void) | undefined;
let isAvailable = false;

/** A provider that can route `import` says here what it must do first. */
export function offerResolveHook(given: () => void): void {
  install = given;
  isAvailable = true;
}

/** Makes sure that `import` is routed from now on. False where only `require` can be. */
export function needResolveHook(): boolean {
  const pending = install;
  install = undefined;
  pending?.();
  return isAvailable;
}
