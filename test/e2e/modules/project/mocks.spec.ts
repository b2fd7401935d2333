import assert from 'node:assert/strict';
import { anyString, loadFresh, mockConstruction, mockModule, never, scope, verify, verifyNew, when } from 'doublecast';

type Driver = typeof import('sql-driver');

for (const id of [7, 8]) {
  it(`pays order ${id} with neither package loaded`, async () => {
    const pools = mockConstruction(mockModule<Driver>('sql-driver').Pool);
    const payments = mockModule<typeof import('payments')>('payments');
    const orders = await loadFresh(() => import('./orders'));
    when(() => pools.instances[0].query(anyString(), [id])).thenResolve({ rows: [{ cents: 100 }] });

    await orders.pay(id);

    assert.equal(pools.instances.length, 1);
    verify(payments(undefined).charges).create({ amount: 103 });
  });
}

it('gives the instances that were made before mockConstruction, and lets a class extend an export', async () => {
  const { Pool } = mockModule<Driver>('sql-driver');
  const { ReportPool } = await loadFresh(() => import('./reports'));
  const pool = new ReportPool();
  const pools = mockConstruction(Pool);
  when(pools.anyInstance.size()).thenReturn(4);

  assert.equal(pool.twice(), 8);
  assert.ok(pool instanceof Pool && pool instanceof ReportPool);
  assert.equal(pools.instances[0], pool);
  verifyNew(Pool)({ max: 2 });
});

it('hands out given exports as they are', async () => {
  const hosts = { main: 'given' };
  const config = mockModule<typeof import('./config')>('./config', { exports: { port: 80, hosts } });
  when(config.address()).thenReturn('stubbed');

  const { settings, bound } = await loadFresh(() => import('./server'));

  assert.equal(settings.port, 80);
  assert.equal(settings.hosts, hosts);
  assert.equal(bound, 'stubbed');
});

it('mocks a built-in, under either name, for the project and the packages that it uses', async () => {
  const fs = mockModule<typeof import('node:fs')>('fs');
  when(fs.readFileSync('no-such-file', 'utf8')).thenReturn('text');

  const { direct, throughPackage } = await loadFresh(() => import('./files'));

  assert.deepEqual([direct(), throughPackage()], ['text', 'text']);
});

it('mocks a subpath', async () => {
  when(mockModule('sql-driver/cursor').open()).thenReturn('mocked');

  assert.equal((await loadFresh(() => import('./cursors'))).opened, 'mocked');
});

it('mocks a module that does not exist, and a package behind another', async () => {
  when(mockModule('./generated', { virtual: true }).missing()).thenReturn('found');
  const pools = mockConstruction(mockModule<Driver>('sql-driver').Pool);

  const { connection, generated } = await loadFresh(() => import('./repository'));

  assert.equal(generated(), 'found');
  assert.equal(connection, pools.instances[0]);
});

it('holds for a plain import, until its scope ends', async () => {
  await scope(async () => {
    when(mockModule('mail-client').send('ann')).thenReturn('mocked');
    assert.equal((await import('./monitor')).check(), 'mocked');
  });

  assert.equal((await import('./monitor')).check(), 'really sent to ann');
});

it('holds for what a module that was loaded earlier imports later', async () => {
  const { sendLater } = await import('./lazy');
  assert.equal(await sendLater(), 'really sent to bob');
  when(mockModule('mail-client').send('bob')).thenReturn('mocked');

  assert.equal(await sendLater(), 'mocked');
});

it('refuses the use of a module that holds the real one', async () => {
  const { alert, client } = await import('./alerts');
  let hasRefused = false;
  const swallowing = scope(async () => {
    mockModule('mail-client');
    const { check } = await loadFresh(() => import('./monitor'));

    assert.throws(() => alert(), /alerts\.\w+ was called, but .* holds the real 'mail-client'/);
    assert.throws(() => check(), /holds the real 'mail-client'/);
    assert.throws(() => client.deliver(), /the real 'mail-client'/);
    hasRefused = true;
  });

  await assert.rejects(swallowing, /the real 'mail-client'/);
  assert.ok(hasRefused);
  assert.equal(alert(), 'really sent to ann');
  assert.equal(client.deliver(), 'really delivered');
});

it('lets a copy that never held the real one go on under a later mock', async () => {
  const { start } = await scope(async () => {
    mockModule('./config');
    return loadFresh(() => import('./server'));
  });
  const config = mockModule<typeof import('./config')>('./config');

  start();

  verify(config, never()).log('started');
});

it('refuses the real code of a file of the project that is mocked', async () => {
  const { check } = await import('./monitor');
  const calling = async () =>
    scope(() => {
      mockModule('./monitor');
      return check();
    });

  await assert.rejects(calling, /a function of the real '\.\/monitor/);
});

it('names a mocked module by its specifier', () => {
  const mail = mockModule<typeof import('mail-client')>('mail-client');

  assert.throws(() => verify(mail).send('ann'), /mail-client\.send\(["']ann["']\)/);
});
