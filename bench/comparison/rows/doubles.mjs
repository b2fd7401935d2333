import assert from 'node:assert/strict';
import { asEvidence, byHand } from '../by-hand.mjs';
import { spiedInstance } from '../kits/functions.mjs';
import { Counter, Repo } from '../subjects/classes.mjs';

function checkAnswers(double, matching, other) {
  assert.ok(double.find(matching) === 7, 'The stub did not answer.');
  assert.ok(double.find(other) !== 7, 'The stub answered another call.');
}

function checkStub(kit, double, wanted = 1, matching = 1, other = 2) {
  kit.stub(double, 'find', [wanted], 7);
  checkAnswers(double, matching, other);
}

export const doubles = [
  {
    title: 'Mock a class',
    tried: 'The constructor and methods throw. Call one method and stub another, for one argument only.',
    check(kit) {
      const repo = kit.ofClass(Repo);
      repo.save(1);
      checkStub(kit, repo);
    },
  },
  {
    title: 'The mock passes `instanceof`',
    tried: 'A mock of that class, against the real class.',
    usual: (kit) => kit.ofClass(Repo),
    'jest-mock': ({ mocker }) => spiedInstance(Repo, (double, key) => mocker.spyOn(double, key)),
    check: (_kit, make) => assert.ok(make() instanceof Repo, 'It is no instance.'),
  },
  {
    title: 'Mock an interface',
    tried: 'Stub a method of a double that was given no class and no list of members.',
    check: (kit) => checkStub(kit, kit.ofInterface()),
  },
  {
    title: 'Mock every function in a nested object',
    tried:
      'From `{ retries: 3, users: { find } }`, get in one call a double that keeps `retries` and whose `users.find` is a mock.',
    usual: (kit, real) => kit.ofClass(real),
    doublecast({ lib }, real) {
      lib.mockStatic(real, { deep: true });
      return real;
    },
    sinon: ({ lib }, real) => lib.stub(real),
    testdouble: ({ lib }, real) => lib.object(real),
    'jest-mock': (kit, real) => kit.imitate(real),
    tinyspy({ lib }, real) {
      lib.spyOn(real, 'users');
      return real;
    },
    check(kit, imitate) {
      const double = imitate({ retries: 3, users: { find: Repo.prototype.find } });
      assert.ok(double.retries === 3, 'The plain value was not kept.');
      checkStub(kit, double.users);
    },
  },
  {
    title: 'Spy on an object',
    tried: 'One method calls another, which uses a `#private` field. Both run, and the inner call is verified.',
    check(kit) {
      const counter = kit.spyOn(new Counter(), ['add', 'double']);
      counter.add(2);
      assert.equal(counter.double(), 4);
      asEvidence(() => kit.verify(counter, 'add', [2], 2));
    },
  },
  {
    title: 'Stub by equal objects',
    tried: 'A stub for `{ id: 1 }` answers another `{ id: 1 }`, and not `{ id: 2 }`.',
    check: (kit) => checkStub(kit, kit.ofClass(Repo), { id: 1 }, { id: 1 }, { id: 2 }),
  },
  {
    title: 'A matcher inside an object',
    tried: "A stub for `{ id: <any number> }` answers `{ id: 1 }`, and not `{ id: 'one' }`.",
    usual: (kit, repo) => kit.stub(repo, 'find', [{ id: kit.anyNumber() }], 7),
    substitute: byHand(({ lib }, repo) => repo.find(lib.Arg.is(({ id }) => typeof id === 'number')).returns(7)),
    tinyspy: byHand((_kit, repo) => repo.find.willCall(({ id }) => (typeof id === 'number' ? 7 : undefined))),
    check(kit, stub) {
      const repo = kit.ofClass(Repo);
      stub(repo);
      checkAnswers(repo, { id: 1 }, { id: 'one' });
    },
  },
];
