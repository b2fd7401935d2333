import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { argThat, mockFn, replace, restore, restoreAll, scope, seal, VerificationError, verify, when } from '../../src';
import { internally } from '../../src/base/activity';
import { intercept, named } from '../../src/entries/intercept';
import { currentScope } from '../../src/scope/context';
import { refuse } from '../../src/seal/refuse';
import { watchEffects } from '../../src/seal/watch';
import { errorOf, expectFailure, expectMisuse, rejectionOf, scoped } from '../support/checks';
import { refusalOf, sealed, useFolders, useWarnings } from './support';

describe('seal', () => {
  const folders = useFolders();
  const warnings = useWarnings();
  const write = (name = 'new') => fs.writeFileSync(folders.at(name), '');
  const wasWritten = (name = 'new') => fs.existsSync(folders.at(name));
  const tryToWrite = (name = 'new') => {
    try {
      write(name);
    } catch {}
  };

  describe('fails', () => {
    it('with the effect, the line, the import and the remedies', () => {
      const error = expectFailure(() => scope(() => seal() && write()));
      expect(error.message.replace(/:\d+:\d+/, ':L').split('\n')).to.eql([
        `The seal refused a write to ${folders.at('new')}.`,
        'Where: test/seal/seal.test.ts:L',
        'Through: node:fs',
        "Mock it: mockStatic(require('node:fs'))",
        `Or allow it: seal({ allow: { paths: ['${folders.at('new')}'] } })`,
      ]);
      expect(error.stack)
        .to.match(/\}\)\n +at write \(.*seal\.test\.ts/)
        .and.not.include('src/scope');
    });

    it('the scope when the refusal is swallowed, once for each different one', () => {
      const attempts = (names) => expectFailure(() => scope(() => seal() && names.map(tryToWrite)));
      expect(attempts(['a', 'a', 'a']).message).to.match(/^The seal refused[\s\S]*\nThe error did not reach the test/);
      expect(attempts(['a', 'b', 'a']).message).to.include('left 2 problems');
      expect(attempts(['a']).stack).to.match(/at write \(/);
      expect(warnings).to.eql([]);
    });

    it('the inner scope that met it, and not the one with the seal', () =>
      sealed(() => expectFailure(() => scope(tryToWrite), 'The seal refused')));

    it('with a note when the test has failed for another reason', () => {
      const failing = () => {
        seal();
        tryToWrite();
        throw new Error('expected 200, got 500');
      };
      expect(errorOf(() => scope(failing)).message).to.equal('expected 200, got 500');
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.match(/^doublecast: the seal refused a write to \S+ at test\/seal\/seal\.test\.ts:\d+/);
    });

    it('by an unhandled rejection where there is no scope', async () => {
      const listeners = process.listeners('unhandledRejection');
      process.removeAllListeners('unhandledRejection');
      const handle = seal();
      try {
        const unhandled = new Promise((resolve) => process.once('unhandledRejection', resolve));
        tryToWrite();
        expect(await unhandled).to.be.instanceOf(VerificationError);
      } finally {
        handle.restore();
        for (const listener of listeners) process.on('unhandledRejection', listener);
      }
    });

    it("with the project's line, when the effect comes many turns after it", async () => {
      const later = () => {
        const change = fs.promises.writeFile.bind(null, folders.at('new'), '');
        return sleep(1)
          .then(sleep.bind(null, 1, undefined, undefined))
          .then(change);
      };
      expect(await refusalOf(later)).to.match(/Where: test\/seal\/seal\.test\.ts:\d+:\d+\nThrough: node:fs\/promises/);
    });

    it('still, after more promises than it keeps stacks for', async () => {
      const work = () => {
        for (let count = 0; count < 10_000; count++) Promise.resolve();
        return new Promise((resolve) => setImmediate(fs.unlink, folders.at('file'), resolve));
      };
      const { message } = await rejectionOf(sealed(work));
      expect(message).to.match(/removal of \S+\nThrough: node:fs\nMock it/);
    });

    it('for an effect in a getter or a predicate that doublecast runs for the test', () => {
      const effectful = {
        get id() {
          return tryToWrite();
        },
      };
      for (const wanted of [{ id: 1 }, argThat(() => tryToWrite())]) {
        expectFailure(() =>
          scope(() => {
            seal();
            const fn = mockFn();
            when(() => fn(wanted)).thenReturn(1);
            fn(effectful);
          }),
        );
      }
      expect(wasWritten()).to.equal(false);
    });
  });

  describe('lasts', () => {
    it('until its scope ends', () => {
      scope(() => seal());
      write();
      expect(wasWritten()).to.equal(true);
    });

    for (const [way, lift] of Object.entries({
      'restore()': (handle) => handle.restore(),
      'restore() in an inner scope': (handle) => scope(() => handle.restore()),
      using: (handle) => handle[Symbol.dispose](),
      'restore(handle)': restore,
      'restoreAll()': () => restoreAll(),
    })) {
      scoped(`until ${way}`, () => {
        lift(seal());
        write();
        expect(wasWritten()).to.equal(true);
      });
    }

    it('past the restoreAll() of an inner scope', () =>
      sealed(() => {
        scope(restoreAll);
        expectFailure(() => scope(tryToWrite));
      }));

    it('for each of two concurrent scopes apart', async () => {
      const slowly = (name) => () => sleep(2).then(() => tryToWrite(name));
      const outcomes = await Promise.allSettled([
        sealed(slowly('refused')),
        scope(slowly('unsealed')),
        sealed(slowly('allowed'), { paths: [folders.outside] }),
      ]);
      expect(outcomes.map(({ status }) => status)).to.eql(['rejected', 'fulfilled', 'fulfilled']);
      expect(['refused', 'unsealed', 'allowed'].map(wasWritten)).to.eql([false, true, true]);
    });

    it('for the work that its scope left running, which fails the scope round it', async () => {
      let hasNextPassed = false;
      const suite = scope(async () => {
        const { leftRunning } = scope(() => {
          seal({ allow: { paths: [folders.at('allowed')] } });
          return { leftRunning: sleep(2).then(() => ['allowed', 'new'].map(tryToWrite)) };
        });
        await scope(() => leftRunning.then(() => write('next')));
        hasNextPassed = true;
      });
      expect((await rejectionOf(suite)).message).to.include('started this work, and ended before it');
      expect(hasNextPassed).to.equal(true);
      expect(['allowed', 'new', 'next'].map(wasWritten)).to.eql([true, false, true]);
    });
  });

  describe('allows', () => {
    it('what any seal round the code allows, for as long as that one lasts', () =>
      sealed(
        () => {
          scope(() => {
            seal({ allow: { paths: [folders.at('inner')] } });
            write('inner');
            write('outer');
          });
          expectFailure(() => scope(() => tryToWrite('inner')));
          seal({ allow: { paths: [folders.at('new')] } }).restore();
          expectFailure(() => scope(tryToWrite));
        },
        { paths: [folders.at('outer')] },
      ));

    it("doublecast's own work", async () => {
      await sealed(() => internally(write));
      expect(wasWritten()).to.equal(true);
    });
  });

  describe('on process.exit', () => {
    // Node's own function ends in this one, so a guard that missed would end nothing.
    const { exit, reallyExit } = process;
    beforeEach(() => {
      process.reallyExit = () => expect.fail('the process would have ended');
    });
    afterEach(() => {
      process.reallyExit = reallyExit;
    });

    it('refuses it, also by a reference from before, and keeps the exit code', async () => {
      const { exitCode } = process;
      for (const leave of [(code) => process.exit(code), exit]) {
        const message = await refusalOf(() => leave(3), { hosts: ['localhost'] });
        expect(message).to.match(
          /^The seal refused process\.exit\(3\)\.\nWhere: .*\nMock it: replace\(process, 'exit', mockFn\(\)\)$/,
        );
        expect(process.exitCode).to.equal(exitCode);
      }
      expect(await refusalOf(() => process.exit())).to.include('process.exit().');
    });

    scoped('leaves an interception of it alone', () => {
      intercept(process, named('exit'), () => 'intercepted');
      seal();
      expect(process.exit(3)).to.equal('intercepted');
    });

    it("leaves a concurrent test's replacement of it alone", async () => {
      const fake = mockFn();
      const mocking = scope(async () => {
        replace(process, 'exit', fake);
        await sleep(5);
        process.exit(3);
        verify(fake)(3);
      });
      await Promise.all([mocking, refusalOf(() => process.exit(4))]);
    });

    scoped('leaves a mock of it alone', () => {
      const before = process.exit;
      const fake = mockFn();
      process.exit = fake;
      try {
        seal();
        process.exit(3);
      } finally {
        process.exit = before;
      }
      verify(fake)(3);
    });
  });

  it('explains bad options, and seals nothing then', () => {
    const BAD = [
      [{ hosts: [] }, 'seal() has no option "hosts"'],
      [{ allow: ['localhost'] }, 'needs an object of options'],
      [{ allow: { host: [] } }, 'seal({ allow }) has no option "host"'],
      [{ allow: { hosts: 'localhost' } }, 'an array of hosts'],
      [{ allow: { hosts: ['localhost', 'http://localhost'] } }, 'no scheme'],
      [{ allow: { hosts: ['*.test'] } }, 'no *'],
      [{ allow: { paths: ['build/**'] } }, 'an array of files and folders'],
      [{ allow: { paths: [' '] } }, 'an array of files and folders'],
      [{ allow: { commands: [/git/] } }, 'an array of commands'],
    ];
    scope(() => {
      for (const [options, text] of BAD) expectMisuse(() => seal(options), text);
      write();
    });
  });

  for (const runtime of ['bun', 'deno']) {
    scoped(`does not pretend to work in ${runtime}`, () => {
      process.versions[runtime] = '1';
      try {
        expectMisuse(seal, 'only in tests that run in Node');
      } finally {
        delete process.versions[runtime];
      }
    });
  }

  describe('watchEffects', () => {
    scoped('tells of the temporary folder only when asked to', () => {
      const seen = [];
      for (const includesLocal of [false, true]) {
        watchEffects(currentScope(), () => void seen.push(includesLocal), { includesLocal });
      }
      fs.mkdirSync(`${folders.temporary}/new`);
      expect(seen).to.eql([true]);
    });

    it('tells of an effect without refusing it, until it is stopped or its scope ends', async () => {
      const seen = [];
      const note = ({ kind, line, through }) => void seen.push([kind, line.split(':')[0], through]);
      await scope(() => {
        watchEffects(currentScope(), note)();
        watchEffects(currentScope(), note);
        write();
        return [sleep(1).then(() => write('late'))];
      })[0];
      expect(seen).to.eql([['file', 'test/seal/seal.test.ts', 'node:fs']]);
      expect(['new', 'late'].map(wasWritten)).to.eql([true, true]);
    });

    it('refuses with the remedy of its listener', () => {
      const replay = () => {
        watchEffects(currentScope(), (effect) => refuse(effect, 'Name it.'));
        tryToWrite();
      };
      expectFailure(() => scope(replay), 'Through: node:fs\nName it.');
    });
  });
});
