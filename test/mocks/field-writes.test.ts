import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import { mock, mockFn, scope, spy, verify, when } from '../../src';
import { scoped } from '../support/checks';

class Response {
  retries = 1;
  send() {}
}

const KINDS = {
  'a mock of an interface': () => mock<any>({ props: { retries: 1 } }),
  'a mock of a class': () => mock<any>(Response, { props: { retries: 1 } }),
  'a mock that ran its constructor': () => mock<any>(Response, { constructorArgs: [] }),
  'a mock function': () => mockFn<any>({ props: { retries: 1 } }),
};

describe('what a test writes to a longer-lived double', () => {
  for (const [kind, make] of Object.entries(KINDS)) {
    scoped(`is undone with the test, for ${kind}`, () => {
      const double = make();
      double.owner = 'suite';
      const before = Object.getOwnPropertyDescriptors(double);
      scope(() => {
        Object.assign(double, { retries: 5, status: 404, owner: 'test' });
        double.status++;
        scope(() => double.status++);
        expect([double.retries, double.status, double.owner]).to.eql([5, 405, 'test']);
        expect(Object.keys(double)).to.include('status');
      });
      expect(Object.getOwnPropertyDescriptors(double)).to.eql(before);
    });

    scoped(`is not seen by a concurrent test, for ${kind}`, async () => {
      const double = make();
      const test = (value?) =>
        scope(async () => {
          if (value) double.retries = double.status = value;
          await setImmediate();
          return [double.retries, typeof double.status === 'number' && double.status];
        });
      expect(await Promise.all([test(2), test(), test(3)])).to.eql([
        [2, 2],
        [1, false],
        [3, 3],
      ]);
    });
  }

  scoped('is undone for a field that was deleted or defined', () => {
    const double = mock<any>({ props: { retries: 1 } });
    scope(() => {
      double.retries = 2;
      delete double.retries;
      Object.defineProperty(double, 'status', { get: () => 404, configurable: true });
      expect([Object.keys(double), double.status]).to.eql([[], 404]);
      double.retries = 3;
      expect(double.retries).to.equal(3);
    });
    expect(Object.getOwnPropertyNames(double)).to.eql(['retries']);
    expect(double.retries).to.equal(1);
  });

  scoped('can be a mock function, and can be stubbed', () => {
    const double = mock<any>(Response, { constructorArgs: [] });
    scope(() => {
      double.onEnd = mockFn();
      double.onEnd(1);
      verify(double).onEnd(1);
      when(() => double.retries).thenReturn(7);
      expect(double.retries).to.equal(7);
    });
  });

  it('is undone for a method that was replaced in place', () => {
    const service: any = { run() {} };
    for (const _test of [1, 2]) {
      scope(() => {
        spy(service);
        expect(service.run.retries).to.equal(undefined);
        service.run.retries = 3;
        expect(service.run.retries).to.equal(3);
      });
    }
    expect(Object.keys(service.run)).to.eql([]);
  });

  scoped('is undone for the props of a spy, whose other fields are real state', () => {
    const spied = spy({ retries: 1, count: 0, run() {} }, { props: { retries: 2 } });
    scope(() => Object.assign(spied, { retries: 3, count: 1 }));
    expect([spied.retries, spied.count]).to.eql([2, 1]);
  });
});
