import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'chai';
import { MisuseError, VerificationError } from '../../src';
import { isClass, propertiesOf } from '../../src/base/reflection';
import { fileNameFor } from '../../src/characterize/format/file-name';
import { characterize } from '../../src/entries/characterize';
import { rejectionOf } from '../support/checks';

export const NAME = 'the case';
export const VERSION_1 = join(
  __dirname,
  'recordings',
  readdirSync(join(__dirname, 'recordings')).find((name) => name.startsWith('version-1-')),
);

/** Collaborators whose methods fail the test if they run. */
export function gone(collaborators) {
  for (const [name, collaborator] of Object.entries<any>(collaborators)) {
    for (const [key, { value }] of propertiesOf(collaborator)) {
      if (typeof value !== 'function' || isClass(value)) continue;
      collaborator[key] = function () {
        expect.fail(`the real ${name}.${String(key)} ran`);
      };
    }
  }
  return collaborators;
}

async function errorFrom(Kind, promise, text) {
  const error = await rejectionOf(promise);
  if (!(error instanceof Kind)) throw error;
  for (const part of [text].flat()) {
    if (part instanceof RegExp) expect(error.message).to.match(part);
    else expect(error.message).to.include(part);
  }
  return error;
}

export const departs = (promise, text) => errorFrom(VerificationError, promise, text);
export const refused = (promise, text) => errorFrom(MisuseError, promise, text);

/** Gives each test of the suite an empty folder for its recording, and an environment that allows recording. */
export function studio() {
  const variables = ['CI', 'DOUBLECAST_UPDATE'];
  let saved: (string | undefined)[];
  let makeWorld: () => any;
  let warnings: string[];
  let listeners: any[];
  const self = {
    dir: '',
    /** The notices that the test's runs have printed. */
    notices: async () => {
      await new Promise(setImmediate);
      return warnings.join('\n');
    },
    get file() {
      return join(self.dir, fileNameFor(NAME));
    },
    files: () => readdirSync(self.dir),
    text: () => readFileSync(self.file, 'utf8'),
    steps: () => JSON.parse(self.text()).steps,
    run: (collaborators, work, options = {}): Promise<any> =>
      characterize(NAME, collaborators, () => work(collaborators), { dir: self.dir, ...options }),
    record(world, work, options = {}) {
      makeWorld = world;
      return self.run(world(), work, options);
    },
    /** With the collaborators of `record` made anew, and put out of action. */
    replay: (work, options = {}) => self.run(gone(makeWorld()), work, options),
    /** The results of recording and of replaying. */
    twice: async (world, work, options = {}) => [
      await self.record(world, work, options),
      await self.replay(work, options),
    ],
    /** Both runs must give `expected`. */
    async gives(expected, world, work, options = {}) {
      expect(await self.twice(world, work, options)).to.eql([expected, expected]);
    },
  };
  beforeEach(() => {
    warnings = [];
    listeners = process.listeners('warning');
    process.removeAllListeners('warning').on('warning', ({ message }) => warnings.push(message));
    self.dir = mkdtempSync(join(tmpdir(), 'doublecast-recordings-'));
    saved = variables.map((name) => process.env[name]);
    for (const name of variables) delete process.env[name];
  });
  afterEach(async () => {
    await self.notices();
    process.removeAllListeners('warning');
    for (const listener of listeners) process.on('warning', listener);
    rmSync(self.dir, { recursive: true, force: true });
    variables.forEach((name, index) => {
      if (saved[index] === undefined) delete process.env[name];
      else process.env[name] = saved[index];
    });
  });
  return self;
}
