import { expect } from 'chai';
import { anyNumber, mockConstruction, stubStaticInitializer, verify, verifyAllInOrder, when } from 'doublecast';
import { irrigate, Trouble } from './trouble';

stubStaticInitializer('Trouble');

describe('irrigate', () => {
  it('waters through two separate instances', () => {
    const troubles = mockConstruction(Trouble);
    when(troubles.anyInstance.water(anyNumber())).thenReturn(10, 20);

    expect(irrigate()).to.equal(30);

    verify(troubles.instances[1]).water(2);
    verifyAllInOrder(() => {
      const first = new Trouble();
      const second = new Trouble();
      first.water(1);
      second.water(2);
    });
  });
});
