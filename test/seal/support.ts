import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { scope, seal, VerificationError } from '../../src';
import { removeGuards } from '../../src/seal/watch';
import { rejectionOf } from '../support/checks';

function newFolder() {
  return fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'seal-')));
}

/** For each test, a temporary folder and a sibling that counts as outside. That has `file` and `folder/inner` in it. */
export function useFolders() {
  const folders = {
    temporary: '',
    outside: '',
    at: (name) => join(folders.outside, name),
    /** All that an effect could change outside. */
    state: () =>
      fs.readdirSync(folders.outside, { recursive: true }).map((name) => {
        const stats = fs.lstatSync(folders.at(name));
        return [
          name,
          stats.mode,
          stats.nlink,
          stats.mtimeMs,
          stats.isFile() && fs.readFileSync(folders.at(name), 'utf8'),
        ];
      }),
  };
  let root = '';
  let earlier: string | undefined;
  beforeEach(() => {
    // So that each test has the first seal of its process.
    removeGuards();
    root = newFolder();
    // One name starts with the other, so that a test of prefixes alone would fail.
    Object.assign(folders, { temporary: join(root, 'tmp'), outside: join(root, 'tmp-not') });
    fs.mkdirSync(folders.temporary);
    fs.mkdirSync(folders.at('folder'), { recursive: true });
    fs.mkdirSync(folders.at('empty'));
    for (const name of ['file', 'folder/inner']) fs.writeFileSync(folders.at(name), 'kept');
    earlier = process.env.TMPDIR;
    process.env.TMPDIR = folders.temporary;
  });
  afterEach(() => {
    removeGuards();
    if (earlier === undefined) delete process.env.TMPDIR;
    else process.env.TMPDIR = earlier;
    fs.rmSync(root, { recursive: true });
  });
  return folders;
}

/** Loopback servers in another process. `arrivals` counts the connections and messages since it was last asked. */
export function useOtherProcess() {
  let child: ChildProcess;
  let folder = '';
  const other = {
    http: 0,
    http2: 0,
    udp: 0,
    socketPath: '',
    async arrivals() {
      child.send('count');
      return (await once(child, 'message'))[0];
    },
  };
  before(async () => {
    folder = newFolder();
    other.socketPath = join(folder, 'other.sock');
    child = fork(join(__dirname, 'other-process.cjs'), [other.socketPath], { execArgv: [] });
    Object.assign(other, (await once(child, 'message'))[0]);
  });
  beforeEach(other.arrivals);
  after(() => {
    child.disconnect();
    fs.rmSync(folder, { recursive: true });
  });
  return other;
}

export function sealed(work, allow?) {
  return scope(async () => {
    seal({ allow });
    return await work();
  });
}

/** Runs `work` under a seal. The work must get a refusal, and the scope must fail with the same. Gives its message. */
export async function refusalOf(work, allow?) {
  let met: Error | undefined;
  const failure = await rejectionOf(
    sealed(async () => {
      try {
        await work();
      } catch (error) {
        met = error.cause ?? error;
      }
    }, allow),
  );
  expect(met).to.be.instanceOf(VerificationError);
  expect(failure).to.be.instanceOf(VerificationError);
  expect(failure.message).to.include(met.message);
  return met.message;
}

/** Makes a promise of a call whose callback is last. A throw is not the error that such a caller waits for. */
export function calledBack(start) {
  return new Promise((resolve, reject) => {
    let hasReturned = false;
    try {
      start((error, value) => {
        if (!hasReturned) reject(new Error('It called back at once.'));
        else if (error) reject(error);
        else resolve(value);
      });
    } catch (error) {
      reject(new Error(`It threw: ${error.message}`));
    }
    hasReturned = true;
  });
}

/** What `console.warn` is given during each test. */
export function useWarnings() {
  const warnings = [];
  const { warn } = console;
  beforeEach(() => {
    warnings.length = 0;
    console.warn = (text) => warnings.push(text);
  });
  afterEach(() => {
    console.warn = warn;
  });
  return warnings;
}
