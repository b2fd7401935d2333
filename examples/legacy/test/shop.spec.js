const assert = require('node:assert/strict');
const { once } = require('node:events');
const {
  anyString,
  internals,
  loadFresh,
  mockConstruction,
  mockModule,
  mockStatic,
  never,
  replace,
  runModuleInitializer,
  seal,
  stubConstructor,
  stubModuleInitializer,
  verify,
  verifyNew,
  when,
} = require('doublecast');
const { BaseService } = require('../src/base-service');
const { Rates } = require('../src/rates');
const { inAnyOrder } = require('./shuffled');

/** Loads the service with no database, licence file or port. Express is the real one. */
function startShop(env = {}) {
  seal();
  for (const [name, value] of Object.entries({ PORT: '8080', DATABASE_URL: 'postgres://127.0.0.1:1/shop', ...env })) {
    replace(process.env, name, value);
  }
  const { Pool } = mockModule('pg');
  const pools = mockConstruction(Pool);
  when(() => pools.anyInstance.connect()).thenResolve({ release() {} });
  stubConstructor(BaseService);
  mockStatic(BaseService.prototype);
  stubModuleInitializer('../src/server', { only: ['app.listen'] });

  const { server, orders } = loadFresh(() => ({ server: require('../src/server'), orders: require('../src/orders') }));
  return { Pool, pool: pools.instances[0], server, orders, app: internals(server).app };
}

function givenOrder(pool, id, cents) {
  when(() => pool.query(anyString(), [id])).thenResolve({ rows: cents === undefined ? [] : [{ cents }] });
}

async function get(app, path) {
  const listener = app.listen(0, '127.0.0.1');
  await once(listener, 'listening');
  try {
    const response = await fetch(`http://127.0.0.1:${listener.address().port}${path}`);
    return [response.status, await response.text()];
  } finally {
    listener.close().closeAllConnections();
  }
}

inAnyOrder({
  'connects to the database that the environment names'() {
    const { Pool, pool } = startShop({ DATABASE_URL: 'postgres://127.0.0.1:1/other' });

    verifyNew(Pool)({ connectionString: 'postgres://127.0.0.1:1/other' });
    verify(pool).connect();
  },

  'listens on the port that the environment names'() {
    const { server, app } = startShop({ PORT: '9000' });
    mockStatic(app);

    runModuleInitializer(server);

    verify(app).listen(9000);
  },

  async 'adds the fee to an order'() {
    const { pool, app } = startShop();
    givenOrder(pool, 7, 10_000);

    assert.deepEqual(await get(app, '/orders/7/total'), [200, '{"cents":10300}']);
    verify(BaseService.prototype).report('quoted 7');
  },

  'takes the fee from the environment, and charges 50 cents at least'() {
    const { fee } = internals(startShop({ FEE_PERCENT: '10' }).orders);

    assert.deepEqual([fee(10_000), fee(100)], [1000, 50]);
  },

  async 'converts the total, fee and all, at the rate of the singleton'() {
    const { pool, orders, app } = startShop();
    const { fee } = internals(orders);
    const rates = Rates.getInstance();
    mockStatic(fee);
    mockStatic(rates);
    givenOrder(pool, 7, 100);
    when(fee(100)).thenReturn(5);
    when(() => rates.of('USD')).thenResolve(2);

    assert.deepEqual(await get(app, '/orders/7/total?currency=USD'), [200, '{"cents":210}']);
  },

  async 'quotes nothing for an unknown order'() {
    const { pool, app } = startShop();
    givenOrder(pool, 8, undefined);

    assert.deepEqual(await get(app, '/orders/8/total'), [404, 'Not Found']);
    verify(BaseService.prototype, never()).report(anyString());
  },

  async 'answers 503 when the database fails'() {
    const { pool, app } = startShop();
    when(() => pool.query(anyString(), [7])).thenReject(new Error('connection lost'));

    assert.deepEqual(await get(app, '/orders/7/total'), [503, '{"error":"connection lost"}']);
  },

  'names its licence to the base class'() {
    const { orders } = startShop();

    verifyNew(BaseService)('orders');
    assert.equal(orders.currency, 'EUR');
  },
});
