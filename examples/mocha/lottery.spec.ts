import { expect, use } from 'chai';
import { mock, spyStatic, when } from 'doublecast';
import { doublecastChai } from 'doublecast/chai';
import { type Announcer, draw } from './lottery';

use(doublecastChai);

describe('draw', () => {
  // One mock serves both tests. Each sees only its own calls.
  const announcer = mock<Announcer>();

  it('announces the player whom chance picks', () => {
    spyStatic(Math);
    when(() => Math.random()).thenReturn(0.5);

    draw(['ann', 'bob', 'cy'], announcer);

    expect(announcer.announce).to.have.been.calledOnceWith('bob');
  });

  it('announces nobody when nobody plays', () => {
    draw([], announcer);

    expect(announcer.announce).not.to.have.been.called;
  });
});
