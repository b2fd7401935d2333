const assert = require('node:assert/strict');
const { test } = require('node:test');
const { characterize } = require('doublecast/characterize');
const { handle } = require('./handler');

test('quotes a price', async () => {
  const options = { sealed: true, redact: ['authorization', 'api_key', 'password', 'token', 'set-cookie'] };
  const request = new Request('http://127.0.0.1/quote', { method: 'POST', body: '{"count":2}' });
  const response = await characterize('handler', { fetch, Date }, () => handle(request), options);
  assert.equal(response.status, 201);
  assert.equal(typeof (await response.json()).total, 'number');
});
