import { expect } from 'chai';
import { any, doCallRealMethod, mock, verify, when } from 'doublecast';
import { LinkedList } from './linked-list';

describe('one real method on a mock of LinkedList', () => {
  it('works without the constructor if it uses only other methods', () => {
    const list = mock(LinkedList);
    when(list.size()).thenReturn(0);
    doCallRealMethod().when(list).isEmpty();

    expect(list.isEmpty()).to.equal(true);
    verify(list).size();
  });

  it('trips over a field without the constructor, and says what to do', () => {
    const list = mock(LinkedList);
    doCallRealMethod().when(list).clear();

    expect(() => list.clear()).to.throw(TypeError, /no field "head".*constructorArgs/);
  });

  it('has its fields with the constructor', () => {
    const list = mock(LinkedList, { constructorArgs: [] });
    doCallRealMethod().when(list).prepend(any());
    doCallRealMethod().when(list).size();

    list.prepend('a');
    list.clear(); // Still mocked.

    expect(list.size()).to.equal(1);
  });
});
