import assert from 'node:assert/strict';
import { loadFresh, mockModule, scope, when } from 'doublecast';
import { token as ofPackage } from 'id-source';
import { tokens as shared } from './app';
import { token as ofKept } from './kept';

async function inMode<T>(mode: string, work: () => Promise<T>): Promise<T> {
  process.env.APP_MODE = mode;
  try {
    return await work();
  } finally {
    delete process.env.APP_MODE;
  }
}

it('runs the module and the project below it again', async () => {
  const first = await inMode('first', async () => loadFresh(() => import('./app')));
  const second = await inMode('second', async () => loadFresh(() => import('./app')));

  assert.deepEqual([first.mode, second.mode], ['first', 'second']);
  assert.equal(new Set([shared.own, first.tokens.own, second.tokens.own]).size, 3);
  assert.equal(new Set([shared.ofLeaf, first.tokens.ofLeaf, second.tokens.ofLeaf]).size, 3);
});

it('keeps what the test file imports, and shares dependencies', async () => {
  const { tokens } = await loadFresh(() => import('./app'));

  assert.equal(tokens.ofKept, ofKept);
  assert.equal(tokens.ofPackage, ofPackage);
});

it('runs again what "also" names', async () => {
  const { tokens } = await loadFresh(() => import('./app'), { also: ['./kept', 'id-source'] });

  assert.notEqual(tokens.ofKept, ofKept);
  assert.notEqual(tokens.ofPackage, ofPackage);
  assert.ok(tokens.ofPackage);
});

it('puts what a copy loads later into its own set', async () => {
  const first = await loadFresh(() => import('./app'));
  const ofFirst = await first.loadLater();
  const second = await loadFresh(() => import('./app'));
  const ofSecond = await second.loadLater();

  assert.equal(ofSecond.ofLeaf, second.tokens.ofLeaf);
  assert.equal(ofFirst.ofLeaf, first.tokens.ofLeaf);
  assert.equal((await second.loadLater()).ofLate, ofSecond.ofLate);
  assert.notEqual(ofFirst.ofLate, ofSecond.ofLate);
});

it('gives a plain import no copy', async () => {
  const loading = loadFresh(() => import('./app'));
  const meanwhile = await import('./app');
  await loading;

  assert.equal(meanwhile.tokens, shared);
  assert.equal((await import('./app')).tokens, shared);
});

it('loads several modules into one set, after a pause', async () => {
  const { app, leaf } = await loadFresh(async () => {
    await new Promise((resolve) => setTimeout(resolve, 1));
    return { app: await import('./app'), leaf: await import('./leaf') };
  });

  assert.equal(app.tokens.ofLeaf, leaf.token);
  assert.notEqual(leaf.token, shared.ofLeaf);
});

it('keeps an import cycle inside the set', async () => {
  for (const ping of [await loadFresh(() => import('./ping')), await loadFresh(() => import('./ping'))]) {
    assert.equal(ping.throughCycle(), ping.token);
  }
});

it('passes on an error of the module, and loads it the next time', async () => {
  await assert.rejects(
    inMode('broken', async () => loadFresh(() => import('./broken'))),
    /broken at load/,
  );
  assert.equal((await loadFresh(() => import('./broken'))).isWhole, true);
});

it('refuses a callback that loads nothing, and what it cannot find', () => {
  assert.throws(() => loadFresh(() => shared), /loaded no module/);
  assert.throws(() => loadFresh(() => import('./app'), { also: ['./nowhere'] }), /cannot find '\.\/nowhere/);
  assert.throws(() => mockModule('no-such-package'), /cannot find 'no-such-package'/);
});

it('gives each of two concurrent scopes its own mock', async () => {
  const alertWith = (answer: string | undefined, delay: number) =>
    scope(async () => {
      if (answer) when(mockModule('mail-client').send('ann')).thenReturn(answer);
      await new Promise((resolve) => setTimeout(resolve, delay));
      const { check } = await loadFresh(() => import('./monitor'));
      await new Promise((resolve) => setTimeout(resolve, 6 - delay));
      return check();
    });

  const answers = await Promise.all([alertWith('one', 5), alertWith('two', 1), alertWith(undefined, 3)]);

  assert.deepEqual(answers, ['one', 'two', 'really sent to ann']);
});
