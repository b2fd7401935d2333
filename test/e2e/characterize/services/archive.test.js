const assert = require('node:assert/strict');
const { test } = require('node:test');
const { characterize } = require('doublecast/characterize');
const { s3, read, store } = require('./archive');

test('stores an invoice', async () => {
  const { ETag } = await characterize('store', { s3 }, () => store('a.txt', 'paid'), { sealed: true });
  assert.equal(ETag, '"1"');
});

test('reads invoices', async () => {
  const work = async () => [await read('a.txt'), await read('b.txt')];
  assert.deepEqual(await characterize('read', { s3 }, work, { sealed: true }), ['paid', null]);
});
