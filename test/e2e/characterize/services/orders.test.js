const assert = require('node:assert/strict');
const { test } = require('node:test');
const { loadFresh } = require('doublecast');
const { characterize } = require('doublecast/characterize');
const pg = require('pg');

const options = { sealed: true, redact: ['password'] };

for (const [name, collaborators] of Object.entries({ package: { pg }, class: { Pool: pg.Pool } })) {
  test(`places an order, with the ${name} named`, async () => {
    const work = async () => {
      const orders = loadFresh(() => require('./orders'));
      return orders.place(100).finally(orders.close);
    };
    const order = await characterize(`orders by ${name}`, collaborators, work, options);
    assert.equal(order.cents, 130);
  });
}
