// Which test file is at work. Only a runner that loads several into one scope, as Mocha does, says when one is loading.

let current: string | undefined;
let isLoading = false;
const seen = new Set<string | undefined>();

export function setTestFile(file: string | undefined, loading = false): void {
  current = file;
  isLoading = loading;
  seen.add(file);
}

export function isTestFile(file: string): boolean {
  return seen.has(file);
}

/** The test file that is loading, or whose test is running. */
export function currentTestFile(): string | undefined {
  return current;
}

/** The test file to which something made now must be confined, because its scope will serve other files too. */
export function confiningTestFile(): string | undefined {
  return isLoading ? current : undefined;
}

/**
 * Whether what is confined to `testFile` holds now. A root hook of Mocha belongs to no file, so there the file that
 * asks decides.
 */
export function holdsInTestFile(testFile: string | undefined, askingFile?: string): boolean {
  return testFile === undefined || testFile === current || testFile === askingFile;
}
