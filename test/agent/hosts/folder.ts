import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const repository = resolve(__dirname, '../../..');

/** For `node -r`, so that the process can require the sources. */
export const typescriptHook = join(repository, 'test/support/compile-typescript.cjs');

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'doublecast-unit-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A new folder, with a space in its name, that holds `files`. Objects are written as JSON. */
export function folderWith(files: Record<string, string | Buffer | object> = {}): string {
  const folder = mkdtempSync(join(scratch, 'my project-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isText = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(folder, name), isText ? content : JSON.stringify(content));
  }
  return folder;
}

export const source = (path: string): string => join(repository, 'src', path);

/** Runs Node in `cwd`, able to require the repository's sources. */
export function node(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', typescriptHook, ...args], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, MOCHA_WORKER_ID: undefined, ...env },
  });
  return { status, stdout, stderr };
}

/** Runs `work` with an environment variable set. */
export function withVariable<T>(name: string, value: string, work: () => T): T {
  const before = process.env[name];
  process.env[name] = value;
  try {
    return work();
  } finally {
    if (before === undefined) delete process.env[name];
    else process.env[name] = before;
  }
}

/** The messages of the warnings that `work` causes. They are not printed. */
export async function warningsDuring(work: () => unknown): Promise<string[]> {
  const messages: string[] = [];
  const printers = process.listeners('warning');
  process.removeAllListeners('warning').on('warning', ({ message }) => messages.push(message));
  try {
    await work();
    await new Promise(setImmediate);
    return messages;
  } finally {
    process.removeAllListeners('warning');
    for (const printer of printers) process.on('warning', printer);
  }
}
