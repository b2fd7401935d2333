import fs from 'node:fs';
import { expect } from 'chai';
import * as dc from '../../src';
import { Counter, Pool, Repo } from '../support/subjects';

const TARGETS = {
  'Array.prototype': Array.prototype,
  'Map.prototype': Map.prototype,
  'Set.prototype': Set.prototype,
  'WeakMap.prototype': WeakMap.prototype,
  'String.prototype': String.prototype,
  'RegExp.prototype': RegExp.prototype,
  'Promise.prototype': Promise.prototype,
  ...{ Array, Object, Reflect, JSON, Promise, Date, Math, Number, Symbol, Error, console },
  'node:fs': fs,
};

// It must itself use nothing that is mocked: no array method, no spread, no for-of and no destructuring of arrays.
function exercise() {
  const db = { Pool };
  const repo = dc.mock(Repo);
  const api = dc.mock<any>({ answer: dc.answers.deep, snapshotArguments: true });
  const counter = dc.spy(new Counter());
  const pools = dc.mockConstruction(db, 'Pool');
  const user = dc.captor();
  dc.when(repo.find(1)).thenReturn('a', 'b');
  dc.when(() => repo.size).thenReturn(3);
  dc.when(repo.save(dc.objectContaining<any>({ name: dc.startsWith('A') }))).thenCall(() => 'saved');
  dc.when(api.user.find(1).name()).thenReturn('Ann');
  dc.doReturn(9).when(counter).add(dc.gt(5));
  dc.when(pools.anyInstance.query(dc.any())).thenReturn('rows');
  const answers = `${repo.find(1)} ${repo.find(1)} ${repo.size} ${repo.save({ name: 'Ann' })} ${api.user.find(1).name()}`;
  const more = `${counter.add(6)} ${new db.Pool().query('q')} ${repo}`;
  repo.load(1);
  dc.verify(repo, dc.times(2)).find(1);
  dc.verify(repo).save(user.capture());
  dc.inOrder(repo).verify(repo).load(1);
  dc.verifyAllInOrder(() => new db.Pool().query('q'));
  let message = '';
  try {
    dc.verify(repo).save({ name: 'Bob' });
  } catch (error) {
    message = error.message;
  }
  return { answers: `${answers} ${more}`, captured: user.value, message };
}

describe('while a built-in is a double', () => {
  for (const [name, target] of Object.entries(TARGETS)) {
    for (const replace of [dc.spyStatic, dc.mockStatic]) {
      it(`the library works under ${replace.name}(${name}), and records none of its own calls`, () => {
        const { outcome, invocations } = dc.scope(() => {
          const handle = replace(target);
          const outcome = dc.scope(exercise);
          handle.restore();
          return { outcome, invocations: dc.mockingDetails(target).invocations };
        });
        expect(invocations.map(({ member, location }) => `${String(member)} ${location}`)).to.eql([]);
        expect(outcome.answers).to.equal('a b 3 saved Ann 9 rows Repo');
        expect(outcome.captured).to.eql({ name: 'Ann' });
        expect(outcome.message).to.include('+   "name": "Ann"').and.include('mocked-built-ins.test.ts');
      });
    }
  }

  it("the test's own calls on it are recorded", () => {
    dc.scope(() => {
      const handle = dc.spyStatic(Array.prototype);
      const joined = [1, 2].join('-');
      handle.restore();
      expect(joined).to.equal('1-2');
      dc.verifyAll(() => dc.verify(Array.prototype).join('-'));
    });
  });
});
