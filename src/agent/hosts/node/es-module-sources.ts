// The text of the project's ES modules, as Node ran it. Their imports are read from it when a test needs to know them.

const sources = new Map<string, string>();
let catchUp = (): void => {};

export function rememberEsModule(file: string, source: string): void {
  sources.set(file, source);
}

/** Has `fetch` run before each look-up, to collect what another thread has loaded. */
export function beforeSourceLookUp(fetch: () => void): void {
  catchUp = fetch;
}

export function esModuleSource(file: string): string | undefined {
  catchUp();
  return sources.get(file);
}
