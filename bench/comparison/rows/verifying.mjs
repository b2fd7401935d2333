import assert from 'node:assert/strict';
import { byHand } from '../by-hand.mjs';
import { Repo, saveTwice } from '../subjects/classes.mjs';

const PASSED = 'A check passed that had to fail.';

function withStubbedRepo(kit, test) {
  const repo = kit.ofClass(Repo);
  kit.stub(repo, 'find', [1], 7);
  test(repo);
  return repo;
}

export const verifying = [
  {
    title: 'Verify arguments and count',
    tried: 'After two equal calls, a check for two passes; one for three, or for another argument, fails.',
    check(kit) {
      const repo = kit.ofClass(Repo);
      saveTwice(repo);
      kit.verify(repo, 'save', [1], 2);
      assert.throws(() => kit.verify(repo, 'save', [1], 3), PASSED);
      assert.throws(() => kit.verify(repo, 'save', [2], 2), PASSED);
    },
  },
  {
    title: 'Verify order across doubles',
    tried: 'The true order passes and the reverse fails. A library that keeps no order verifies the calls in turn.',
    usual(kit, ...doubles) {
      for (const double of doubles) kit.verify(double, 'save', [1], 1);
    },
    doublecast: ({ lib }, a, b) => lib.verifyInOrder(() => [a.save(1), b.save(1)]),
    'ts-mockito': ({ lib, controls }, a, b) =>
      lib.verify(controls.get(a).save(1)).calledBefore(controls.get(b).save(1)),
    sinon: ({ lib }, a, b) => lib.assert.callOrder(a.save, b.save),
    'jest-mock': byHand((_kit, a, b) =>
      assert.ok(a.save.mock.invocationCallOrder[0] < b.save.mock.invocationCallOrder[0]),
    ),
    check(kit, verifyOrder) {
      const [first, second] = [kit.ofClass(Repo), kit.ofClass(Repo)];
      first.save(1);
      second.save(1);
      verifyOrder(first, second);
      assert.throws(() => verifyOrder(second, first), PASSED);
    },
  },
  {
    title: 'Verify that nothing else was called',
    tried: 'A check passes, and fails after a call to another method. By hand, the test names that method.',
    usual: byHand((kit, repo) => kit.verify(repo, 'find', [2], 0)),
    doublecast: ({ lib }, repo) => lib.verifyNoMoreInteractions(repo),
    check(kit, verifyNoMore) {
      const repo = kit.ofClass(Repo);
      repo.save(1);
      kit.verify(repo, 'save', [1], 1);
      verifyNoMore(repo);
      repo.find(2);
      assert.throws(() => verifyNoMore(repo), PASSED);
    },
  },
  {
    title: 'Verify the `this` of a call',
    tried: 'A method is called on another object. A check for that one passes, and for a third fails.',
    doublecast: byHand(({ lib }, repo, self) => assert.ok(lib.mockingDetails(repo).invocations[0].self === self)),
    usual: (kit, repo) => kit.verify(repo, 'save', [1], 1),
    sinon: ({ lib }, repo, self) => lib.assert.calledOn(repo.save, self),
    testdouble: byHand(({ lib }, repo, self) => assert.ok(lib.explain(repo.save).calls[0].context === self)),
    'jest-mock': byHand((_kit, repo, self) => assert.ok(repo.save.mock.contexts[0] === self)),
    check(kit, verifyThis) {
      const [repo, self] = [kit.ofClass(Repo), {}];
      Reflect.apply(repo.save, self, [1]);
      verifyThis(repo, self);
      assert.throws(() => verifyThis(repo, {}), PASSED);
    },
  },
  {
    title: 'Verify an argument as it was at the call',
    tried: 'The argument is changed after the call. doublecast has `snapshotArguments`, testdouble `cloneArgs`.',
    usual: (kit, repo, wanted) => kit.verify(repo, 'save', [wanted], 1),
    testdouble: ({ lib }, repo, wanted) => lib.verify(repo.save(wanted), { cloneArgs: true }),
    check(kit, verifySaved) {
      if (kit.name === 'doublecast') kit.lib.configure({ snapshotArguments: true });
      const [repo, order] = [kit.ofClass(Repo), { paid: false }];
      repo.save(order);
      order.paid = true;
      verifySaved(repo, { paid: false });
      assert.throws(() => verifySaved(repo, { paid: true }), PASSED);
    },
  },
  {
    title: 'An unused stub fails the test',
    tried:
      "A test passes if it uses its stub, and fails if not. doublecast has `'strict-stubs'`, sinon `mock().expects`. By hand, the call is verified too.",
    usual: byHand((kit, test) => kit.verify(withStubbedRepo(kit, test), 'find', [1], 1)),
    doublecast(kit, test) {
      kit.lib.configure({ strictness: 'strict-stubs' });
      kit.lib.scope(() => void withStubbedRepo(kit, test));
    },
    sinon({ lib }, test) {
      const repo = Object.create(Repo.prototype);
      lib.mock(repo).expects('find').withArgs(1).returns(7);
      test(repo);
      lib.verifyAndRestore();
    },
    check(_kit, withStub) {
      withStub((repo) => assert.equal(repo.find(1), 7));
      assert.throws(() => withStub(() => {}), PASSED);
    },
  },
  {
    title: 'A failure says where the calls were made',
    tried: 'One call is wanted and two were made. The message names the file that made them.',
    usual: (kit, repo) => kit.verify(repo, 'save', [1], 1),
    sinon: ({ lib }, repo) => lib.assert.calledOnce(repo.save),
    check(kit, verifyOnce) {
      const repo = kit.ofClass(Repo);
      saveTwice(repo);
      assert.throws(() => verifyOnce(repo), { message: /classes\.mjs/ });
    },
  },
];
