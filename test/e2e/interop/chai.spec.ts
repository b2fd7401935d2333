import { expect, use } from 'chai';
import { anyNumber, mockFn } from 'doublecast';
import { doublecastChai } from 'doublecast/chai';
import sinon from 'sinon';
import sinonChai from 'sinon-chai';

use(sinonChai);
use(doublecastChai);

describe('chai 4 with its own types, beside sinon-chai', () => {
  it('gives each plugin its own doubles', () => {
    for (const double of [mockFn<(id: number) => void>(), sinon.spy()]) {
      double(1);
      expect(double).to.have.been.calledOnce.and.calledWith(1);
      expect(() => expect(double).not.to.have.been.called).to.throw(/no call of|to not have been called/);
    }
  });

  it('takes matchers', () => {
    const double = mockFn<(id: number) => void>();
    double(1);
    expect(double).to.have.been.calledWith(anyNumber()).and.calledOnceWith(sinon.match.number);
    // @ts-expect-error: a count is a number
    expect(() => expect(double).to.have.callCount('1')).to.throw('needs a whole number');
  });
});
