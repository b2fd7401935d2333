import assert from 'node:assert/strict';
import { send } from 'mail-client';
import { sendLater } from './lazy';
import { check } from './monitor';

it('has the real modules, beside a file that mocks them at its top level', async () => {
  assert.equal(send('ann'), 'really sent to ann');
  assert.equal(check(), 'really sent to ann');
  assert.equal(await sendLater(), 'really sent to bob');
});
