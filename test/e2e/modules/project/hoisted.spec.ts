import assert from 'node:assert/strict';
import { loadFresh, mockConstruction, mockFn, mockModule, verify, verifyNew, when } from 'doublecast';
import { send } from 'mail-client';
import { Pool } from 'sql-driver';
import { sendLater } from './lazy';
import { check } from './monitor';
import { pay } from './orders';
import { bound, settings, start } from './server';

const log = mockFn<(line: string) => void>();
mockModule('mail-client');
mockModule('./config', { exports: { port: 80, hosts: { main: 'given' }, address: () => 'early', log } });
const payments = mockModule<typeof import('payments')>('payments');
const pools = mockConstruction(mockModule<typeof import('sql-driver')>('sql-driver').Pool);

for (const cents of [100, 200]) {
  it(`mocks before the imports, with ${cents} cents`, async () => {
    when(() => pools.instances[0].query('SELECT cents FROM orders WHERE id = $1', [7])).thenResolve({
      rows: [{ cents }],
    });

    await pay(7);

    verifyNew(Pool)();
    verify(payments(undefined).charges).create({ amount: cents * 1.03 });
  });
}

it('gives the doubles to the test file, and to a module that another file has loaded', async () => {
  when(send('ann')).thenReturn('mocked');
  when(send('bob')).thenReturn('mocked later');

  assert.equal(check(), 'mocked');
  assert.equal(await sendLater(), 'mocked later');
  assert.equal((await loadFresh(() => import('./alerts'))).alert(), 'mocked');
  assert.equal(mockModule('mail-client').send, send);
});

it('has given values in place as the imports load, and those of the file from then on', () => {
  start();

  assert.deepEqual([settings.port, settings.hosts.main, bound], [80, 'given', 'early']);
  verify(log)('started');
});
