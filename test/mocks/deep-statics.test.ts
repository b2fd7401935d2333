import { expect } from 'chai';
import * as dc from '../../src';
import { expectFailure, expectMisuse, scoped } from '../support/checks';
import { madeUp } from './unusual-targets';

const { mockingDetails, mockStatic, scope, spyStatic, verify, verifyNoInteractions, when } = dc;

function paymentClient() {
  class Charges {
    constructor(readonly client) {}
    create(_amount): any {
      return 'real';
    }
  }
  const client: any = {
    helpers: { cards: { ship: () => 'real' } },
    settings: { retries: 1 },
    since: new Date(0),
    log: console,
    _agent: { open: () => 'real' },
  };
  return Object.assign(client, { charges: new Charges(client) });
}

describe('mockStatic with deep', () => {
  it('mocks the objects that the target holds, at any depth, until its scope ends', () => {
    const client = paymentClient();
    const { charges } = client;
    scope(() => {
      mockStatic(client, { deep: true, name: 'client' });
      when(client.charges.create(5)).thenReturn('mocked');
      expect([charges.create(5), client.helpers.cards.ship()]).to.eql(['mocked', undefined]);
      verify(client).charges.create(5);
      expectFailure(() => dc.verifyNoMoreInteractions(client), 'client.helpers.cards.ship()');
      const order = dc.inOrder(client);
      order.verify(client).helpers.cards.ship();
      expectFailure(() => order.verify(client.charges).create(5));
      dc.reset(client);
      verifyNoInteractions(client);
      expect(charges.create(5)).to.equal(undefined);
    });
    expect([charges.create(5), client.helpers.cards.ship()]).to.eql(['real', 'real']);
  });

  scoped('covers the calls of every part in a full verification', () => {
    const client = paymentClient();
    mockStatic(client, { deep: true });
    client.charges.create(5);
    client.helpers.cards.ship();
    expectFailure(() => dc.verifyAll(() => client.charges.create(5), client), 'one call too many');
  });

  scoped("leaves data, private members and the platform's objects alone", () => {
    const client = paymentClient();
    mockStatic(client, { deep: true });
    const others = [client.settings, client.since, client.log, client._agent];
    expect(others.map((other) => mockingDetails(other).isMock)).to.eql([false, false, false, false]);
  });

  scoped('calls through under spyStatic, also on a client of proxies', () => {
    // Prisma's `fields` are made anew at each read, and have only a private method.
    const fields = madeUp({
      get id() {
        return { name: 'id', _toInputType() {} };
      },
    });
    const database = madeUp({ user: madeUp({ findMany: () => 'real', fields }) });
    spyStatic(database, { deep: true });
    expect(database.user.findMany()).to.equal('real');
    verify(database).user.findMany();
  });

  scoped('changes nothing if one part cannot be mocked', () => {
    const client = Object.assign(paymentClient(), { last: Object.freeze({ run() {} }) });
    expectMisuse(() => mockStatic(client, { deep: true }), '.last.run cannot be replaced');
    expect([client.charges.create(1), client.helpers.cards.ship()]).to.eql(['real', 'real']);
  });

  scoped('refuses a part that is another object at each read', () => {
    const database = madeUp({
      get user() {
        return { find() {} };
      },
    });
    expectMisuse(() => mockStatic(database, { deep: true }), 'another object at each read');
  });
});
