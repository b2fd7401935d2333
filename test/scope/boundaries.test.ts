// Which scope the running code belongs to, where tests overlap, end early or leave work running.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect } from 'chai';
import { scope } from '../../src';
import {
  currentScope,
  currentTag,
  enterScope,
  innermost,
  runInScope,
  runWithTag,
  startingScope,
} from '../../src/scope/context';
import { Scope } from '../../src/scope/scope';
import { isInSight, scopedField } from '../../src/scope/sight';
import { RunningScopes } from '../../src/scope/sole-runner';
import { scoped } from '../support/checks';

function scopes(count, parent = currentScope()) {
  return Array.from({ length: count }, () => new Scope(parent));
}

describe('the boundaries of a scope', () => {
  describe('for code that began in a suite', () => {
    scoped('are those of the only test that runs, and of the suite while there are several', () => {
      const suite = currentScope();
      const [first, second] = scopes(2);
      const running = new RunningScopes();
      running.add(first);
      expect(currentScope()).to.equal(first);
      running.add(second);
      expect(currentScope()).to.equal(suite);
      running.delete(first);
      expect(currentScope()).to.equal(second);
      running.delete(second);
      expect(currentScope()).to.equal(suite);
    });

    scoped('are those of the innermost entered scope, until that ends', () => {
      const suite = currentScope();
      const [outer] = scopes(1);
      const [inner] = scopes(1, outer);
      enterScope(outer);
      enterScope(inner);
      expect([currentScope(), innermost(suite)]).to.have.ordered.members([inner, inner]);
      inner.undo();
      expect(currentScope()).to.equal(outer);
    });

    scoped('stay with a scope that was entered later, when an earlier one ends', () => {
      const [earlier, later] = scopes(2);
      enterScope(earlier);
      enterScope(later);
      earlier.undo();
      expect(currentScope()).to.equal(later);
    });
  });

  describe('for code that outlives it', () => {
    scoped('are those of the scope round it, though the code knows where it started', async () => {
      const [test] = scopes(1);
      const later = runInScope(test, () => nextTurn().then(() => [currentScope(), startingScope()]));
      test.undo();
      expect(await later).to.have.ordered.members([currentScope(), test]);
    });

    scoped('are out of sight of the next test if it was abandoned, and last until the code pauses', async () => {
      const [timedOut, next] = scopes(2);
      const later = runInScope(timedOut, () => nextTurn().then(() => [currentScope(), currentScope()]));
      timedOut.abandon();
      timedOut.undo();
      const [apart, again] = await later;
      expect(again).to.equal(apart);
      expect([apart.sees(next), currentScope().contains(apart), apart.open]).to.eql([false, true, false]);
    });
  });

  scoped('hide what a concurrent scope did, and not what an outer or inner one did', () => {
    const suite = currentScope();
    const [mine, theirs] = scopes(2);
    const [inner] = scopes(1, mine);
    expect(runInScope(mine, () => [suite, mine, inner, theirs].map(isInSight))).to.eql([true, true, true, false]);
  });

  scoped('let a tag through, and are kept by one', async () => {
    const suite = currentScope();
    const tag = {};
    const seen = await runWithTag(tag, () => nextTurn().then(() => [currentScope(), scope(currentTag)]));
    expect(seen).to.have.ordered.members([suite, tag]);
    expect(currentTag()).not.to.equal(tag);
  });

  scoped('let a thing be borrowed once, and given back at the end', () => {
    const [test] = scopes(1);
    const [first, second] = [{}, {}];
    const givenBack = [];
    for (const thing of [first, second, first]) test.borrow(thing, () => givenBack.push(thing));
    expect(givenBack).to.eql([]);
    test.undo();
    expect(givenBack).to.have.ordered.members([second, first]);
  });

  scoped('are crossed by a preparation, at any depth, until it says that it is done', () => {
    const prepared = [];
    currentScope().beforeEachInnerScope((inner) => prepared.push(inner) < 2);
    const [child] = scopes(1);
    const [grandchild] = scopes(2, child);
    expect(prepared).to.have.ordered.members([child, grandchild]);
  });

  describe('for what is attached to an object', () => {
    scoped('give each of two tests its own', () => {
      const field = scopedField();
      const holder = {};
      const items = scopes(2).map((scope) => ({ scope, active: true }));
      expect(field.get(holder)).to.equal(undefined);
      for (const item of items) field.add(holder, item);
      expect(items.map(({ scope }) => runInScope(scope, () => field.get(holder)))).to.have.ordered.members(items);
    });

    scoped('give the newest, and one that is active before one that is not', () => {
      const field = scopedField();
      const holder = {};
      const [older, newer] = [1, 2].map(() => ({ scope: currentScope(), active: true }));
      field.add(holder, older);
      field.add(holder, newer);
      expect(field.get(holder)).to.equal(newer);
      newer.active = false;
      expect(field.get(holder)).to.equal(older);
      older.active = false;
      expect(field.get(holder)).to.equal(newer);
    });

    scoped('keep what a concurrent test has restored, which it may still verify', () => {
      const field = scopedField();
      const holder = {};
      const [theirs, mine] = scopes(2).map((scope) => ({ scope, active: false }));
      field.add(holder, theirs);
      field.add(holder, mine);
      expect(runInScope(theirs.scope, () => field.get(holder))).to.equal(theirs);
    });
  });
});
