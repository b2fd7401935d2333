import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { configure, mock, verify, when } from 'doublecast';
import { convert } from './rates.js';

configure({ strictness: 'strict-stubs' });

// The tests run at the same time, on one mock, and neither sees the other's stubs or calls.
describe('convert', { concurrency: true }, () => {
  const rates = mock({ name: 'rates' });

  it('multiplies by the rate', async () => {
    when(rates.of('EUR')).thenResolve(2);

    assert.equal(await convert(10, 'EUR', rates), 20);
    verify(rates).of('EUR');
  });

  it('rejects a currency that has no rate', async () => {
    await assert.rejects(convert(10, 'EUR', rates), /no rate for EUR/);
    verify(rates).of('EUR');
  });
});
