import { expect } from 'chai';
import { anyNumber, contains, inOrder, mock, tested, verify, verifyNoInteractions, when } from 'doublecast';
import { type Bank, type Mailer, OrderService, Stock } from './order-service';

const order = { sku: 'tea', quantity: 2, email: 'buyer@example.com' };

describe('OrderService', () => {
  it('reserves, charges, and then sends the receipt', async () => {
    const [stock, bank, mailer] = [mock(Stock), mock<Bank>(), mock<Mailer>()];
    when(stock.reserve('tea', 2)).thenReturn(true);
    when(stock.priceOf('tea')).thenReturn(350);
    when(bank.charge(700)).thenResolve({ id: 'R-17' });

    expect(await new OrderService(stock, bank, mailer).place(order)).to.equal('placed');

    const steps = inOrder(stock, bank, mailer);
    steps.verify(stock).reserve('tea', 2);
    steps.verify(bank).charge(700);
    steps.verify(mailer).send({ to: order.email, text: contains('R-17') });
  });

  it('releases the stock when the bank declines', async () => {
    const { subject, dependencies } = tested(OrderService);
    const [stock, bank, mailer] = dependencies;
    when(stock.reserve('tea', 2)).thenReturn(true);
    when(bank.charge(anyNumber())).thenReject(new Error('declined'));

    expect(await subject.place(order)).to.equal('declined');

    verify(stock).release('tea', 2);
    verifyNoInteractions(mailer);
  });
});
