const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const { promisify } = require('node:util');
const Database = require('better-sqlite3');
const { characterize } = require('doublecast/characterize');
const { bill } = require('../src/billing');

const collaborators = { Database, fs, http, Date };
// The tax server listens on whichever port is free.
const options = { redact: ['port'] };

it('bills an order', async () => {
  const invoice = await characterize('bills an order', collaborators, () => promisify(bill)(1), options);
  assert.equal(invoice.total, 5355);
});

it('refuses an unknown order', async () => {
  const billing = characterize('refuses an unknown order', collaborators, () => promisify(bill)(99), options);
  await assert.rejects(billing, /There is no order 99/);
});
