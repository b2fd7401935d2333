import { fileURLToPath } from 'node:url';

/**
 * What the agent put into a script, in order: the offset in the plain text, the length, and the line and column that
 * a stack frame inside it stands for. With a length of 0, a frame at that very offset does.
 */
export type Insertion = readonly [at: number, length: number, line: number, column: number];
export type Insertions = readonly Insertion[];

/** Where an offset in the instrumented text falls in the plain text, and the insertion that it is in, if any. */
export function locate(insertions: Insertions, offset: number): { plain: number; inside?: Insertion } {
  let plain = offset;
  for (const insertion of insertions) {
    const [at, length] = insertion;
    if (plain < at) break;
    if (plain < at + length || plain === at) return { plain: at, inside: insertion };
    plain -= length;
  }
  return { plain };
}

export function plainOffset(insertions: Insertions, offset: number): number {
  return locate(insertions, offset).plain;
}

// As JSON until the first look, since few are ever looked at.
const scripts = new Map<string, string | Insertions>();
let catchUp = (): void => {};

/** `script` is what the engine calls it: a path for CommonJS, a URL for an ES module. */
export function rememberInsertions(script: string, json: string): void {
  scripts.set(script, json);
}

/** Has `fetch` run before each look-up of a URL, to collect what another thread has instrumented. */
export function beforeLookUp(fetch: () => void): void {
  catchUp = fetch;
}

function parsed(script: string): Insertions | undefined {
  const known = scripts.get(script);
  if (typeof known !== 'string') return known;
  const insertions = JSON.parse(known);
  scripts.set(script, insertions);
  return insertions;
}

/** This runs for each frame of each stack, and libraries such as supertest take one for each assertion. */
export function insertionsOf(script: string): Insertions | undefined {
  if (!script.startsWith('file:')) return parsed(script);
  catchUp();
  return parsed(script) ?? parsed(fileURLToPath(script));
}
