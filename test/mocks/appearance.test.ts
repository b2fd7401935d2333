// How doubles look to the code that holds them.
import { exec } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { mock, mockFn, mockStatic, spy, spyStatic, verify } from '../../src';
import { expectMisuse, scoped } from '../support/checks';

describe('the look of a double', () => {
  scoped('a mock of an interface is no function', () => {
    expect(typeof mock()).to.equal('object');
  });

  scoped('mockFn names itself in a complaint about its options', () => {
    expectMisuse(() => mockFn({ nme: 'send' }), 'mockFn() has no option "nme"');
  });

  scoped('a spy on a frozen object lists the keys that the object lists', () => {
    class Shelf {
      shown = 1;
    }
    Shelf.prototype.inherited = () => 2;
    const shelf = Object.defineProperty(new Shelf(), 'hidden', { value: 3 });
    expect(Object.keys(spy(Object.freeze(shelf)))).to.eql(['shown']);
  });

  scoped('a replaced function has the properties of its original, and no others', () => {
    const holder = { send: Object.assign(() => {}, { retries: 3 }) };
    spyStatic(holder);
    expect(['retries', 'missing'].map((key) => key in holder.send)).to.eql([true, false]);
  });

  scoped('its promisified form keeps the name', () => {
    const holder = { exec };
    mockStatic(holder);
    expect(promisify(holder.exec).name).to.equal('exec');
  });

  scoped('a member under a symbol that cannot be replaced is left, and the rest is mocked', () => {
    const holder = Object.defineProperty({ send: () => 'real' }, Symbol('fixed'), { value: () => {} });
    mockStatic(holder);
    expect(holder.send()).to.equal(undefined);
    verify(holder).send();
  });
});
