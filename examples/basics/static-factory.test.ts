import { mock, mockStatic, times, verify, verifyAllInOrder, when } from 'doublecast';
import { Ledger, Refunds, Till } from './static-factory';

describe('a static factory', () => {
  it('gives one mock to two classes', () => {
    const ledger = mock(Ledger);
    mockStatic(Ledger);
    when(Ledger.open()).thenReturn(ledger);

    new Till().sell(500);
    new Refunds().refund(200);

    verify(Ledger, times(2)).open();
    verifyAllInOrder(() => {
      ledger.book('sales', 500);
      ledger.book('refunds', -200);
    });
  });
});
