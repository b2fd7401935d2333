import { compileFunction } from 'node:vm';
import { expect } from 'chai';
import * as doublecast from '../../src';
import { answers, any, mock, mockConstruction, mockFn, mockStatic, scope, spy, when } from '../../src';
import { transcript } from '../../src/entries/characterize';
import { load, withAgent } from '../agent/support/load';
import { expectFailure, expectMisuse, scoped } from '../support/checks';

class Repo {
  find(_id) {}
  save(_row, _done?) {}
  async count() {}
  get size() {
    return 0;
  }
  set size(_size) {}
}

/** Runs a generated fragment with `code` in the place that it leaves for the code under test. */
function paste(fragment: string, variables: object, code: () => unknown) {
  const names = { ...doublecast, ...variables, code };
  const source = fragment.replace('// Call the code under test here.', 'code();');
  compileFunction(source, Object.keys(names))(...Object.values(names));
}

describe('transcript', () => {
  withAgent(__filename);

  function session(repo, notify) {
    const row = repo.find(1);
    repo.size = repo.size + 1;
    repo.save({ row, again: row }, function done() {});
    repo.count();
    repo.count().catch(() => {});
    try {
      notify(repo, __filename, repo.find(1));
    } catch {}
  }
  function doubles() {
    const [repo, notify] = [mock<any>(Repo), mockFn({ name: 'notify' })];
    when(repo.find(1)).thenReturn({ at: new Date(0) }, null);
    when(() => repo.size).thenReturn(2);
    when(repo.count()).thenResolve(3).thenReject(new Error('down'));
    when(notify(any(), any(), any())).thenThrow(new TypeError('no'));
    session(repo, notify);
    return [repo, notify];
  }

  scoped('gives the calls of all its doubles in order, as text that names no machine', () => {
    expect(transcript(...doubles()).split('\n')).to.eql([
      'Repo.find(1) → { at: Date("1970-01-01T00:00:00.000Z") }',
      'Repo.size → 2',
      'Repo.size = 3',
      'Repo.save({ row: { at: Date("1970-01-01T00:00:00.000Z") }, again: { at: Date("1970-01-01T00:00:00.000Z") } }, [Function done])',
      'Repo.count() → promise#1',
      'promise#1 resolves with 3',
      'Repo.count() → promise#2',
      'promise#2 rejects with Error("down")',
      'Repo.find(1) → null',
      'notify(Repo, "<project>/test/characterize/transcript.test.ts", null) throws TypeError("no")',
    ]);
  });

  scoped('tells doubles of one name apart, shows cycles, and abridges nothing', () => {
    const [one, other] = [mock(Repo), mock(Repo)];
    const row: any = { text: 'x'.repeat(500) };
    row.self = row;
    one.find(other);
    other.save(row);
    expect(transcript(one, other)).to.equal(`Repo.find(Repo (2))\nRepo (2).save(&1 { text: "${row.text}", self: *1 })`);
    expect(transcript(one.save)).to.equal('');
  });

  scoped('gives a diagram', () => {
    const lines = transcript(...doubles(), { format: 'mermaid' }).split('\n  ');
    expect(lines).to.include.members([
      'participant p2 as notify',
      'code->>p1: size = 3',
      'p2--xcode: throws TypeError("no")',
    ]);
  });

  it('gives stubs and a verification that pass with the same code, and fail with other', () => {
    const fragment = scope(() => transcript(...doubles(), { format: 'test' }));
    expect(fragment).to.match(/^\/\/ Needs repo, notify\.\n/);
    const [repo, notify] = [mock(Repo), mockFn()];
    scope(() => paste(fragment, { repo, notify }, () => session(repo, notify)));
    expectFailure(() => scope(() => paste(fragment, { repo, notify }, () => [session(repo, notify), repo.find(2)])));
  });

  it('gives them for constructions, statics, spies and deep mocks', () => {
    const { Trouble, Clock, irrigate } = load(`
      class Trouble { water() {} }
      class Clock { static now() {} }
      Object.assign(exports, { Trouble, Clock });
      exports.irrigate = (log, db) => {
        const [first, second] = [new Trouble(1), new Trouble(2)];
        log.add(first.water(Clock.now()) + second.water(first), db.user.find(1));
      };`);
    const make = () => {
      mockStatic(Clock);
      const log = spy(
        {
          add() {
            this.flush();
          },
          flush() {},
        },
        { name: 'log' },
      );
      return {
        troubles: mockConstruction<any>(Trouble),
        log,
        db: mock<any>({ name: 'db', answer: answers.deep }),
        Clock,
        Trouble,
      };
    };
    const fragment = scope(() => {
      const { troubles, log, db } = make();
      when(troubles.anyInstance.water(any())).thenReturn(10, 20);
      when(Clock.now()).thenReturn(5);
      when(db.user.find(1)).thenReturn('ann');
      irrigate(log, db);
      expect(transcript(troubles)).to.match(/^new Trouble\(1\) → Trouble#1\n.*\nTrouble#1.water\(5\) → 10\n/);
      return transcript(troubles, Clock, log, db, { format: 'test' });
    });
    expect(fragment).to.include('const trouble2 = new Trouble(2);').and.include('log.add(30, "ann");');
    scope(() => {
      const made = make();
      paste(fragment, made, () => irrigate(made.log, made.db));
    });
  });

  scoped('verifies that nothing happened, if nothing did', () => {
    expect(transcript(mock(Repo), { format: 'test' })).to.match(/verifyNoInteractions\(repo\);$/);
  });

  scoped('refuses what is no double, an unknown format, and too deep a value', () => {
    const repo = mock(Repo);
    expectMisuse(() => transcript(new Repo()), 'transcript()');
    expectMisuse(() => transcript(repo, { format: 'html' }), "one of 'text', 'test', 'mermaid'");
    repo.save(Array.from({ length: 300 }).reduce((inner) => [inner], []));
    expectMisuse(() => transcript(repo), 'a call of Repo.save');
  });
});
