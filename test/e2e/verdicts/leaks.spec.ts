import { equal, ok, throws } from 'node:assert/strict';
import {
  any,
  configure,
  mock,
  mockConstruction,
  mockStatic,
  scope,
  spy,
  verify,
  verifyNoInteractions,
  when,
} from 'doublecast';
import { afterAll, afterEach, beforeAll, beforeEach, describe, hurried, it } from './runner';
import { Clock, gate, pause, Repo, send, startWorker } from './subjects';

const shared = mock(Repo);
const real = new Repo();
when(shared.find(0)).thenReturn('file');

function mockEverything() {
  mockStatic(Clock);
  mockStatic(send);
  mockConstruction(Repo);
  when(spy(real).find(any())).thenReturn('spied');
  when(shared.find(0)).thenReturn('test');
  shared.save('test');
  configure({ strictness: 'strict-stubs' });
}

function nothingIsLeft(after: string) {
  it(`nothing is left after ${after}`, () => {
    verifyNoInteractions(shared);
    equal([Clock.now(), send(''), new Repo().find(1), real.find(1), shared.find(0)].join(), '-1,real,real,real,file');
    when(mock(Repo).find(1)).thenReturn('unused, which only a strictness that leaked would mind');
  });
}

describe('a test', () => {
  it('mocks and passes', async () => {
    mockEverything();
    await pause();
    equal([Clock.now(), send(''), new Repo().find(1), real.find(1), shared.find(0)].join(), ',,,spied,test');
  });
  nothingIsLeft('a pass');

  it('mocks and throws => its own error', () => {
    mockEverything();
    throw new Error('its own error');
  });
  nothingIsLeft('a throw');

  it('mocks and rejects => its own error', async () => {
    await pause();
    mockEverything();
    throw new Error('its own error');
  });
  nothingIsLeft('a rejection');

  it('leaves a scope open => still open', () => {
    scope();
    mockEverything();
  });
  nothingIsLeft('an open scope');
});

for (const [name, hook] of Object.entries({ beforeEach, afterEach, beforeAll, afterAll })) {
  describe(`a throwing ${name}`, () => {
    describe(`the suite of ${name}`, () => {
      hook(() => {
        mockEverything();
        throw new Error('deliberate');
      });
      it(`runs under ${name} (any verdict)`, () => {});
    });
    describe(`what follows ${name}`, () => nothingIsLeft(`a throwing ${name}`));
  });
}

describe('a test that times out', () => {
  const [resumed, finished] = [gate(), gate()];
  hurried.it('goes on running => time-out', async () => {
    mockEverything();
    await resumed.opened;
    shared.save('late');
    when(shared.find(0)).thenReturn('late');
    mockStatic(Clock);
    configure({ strictness: 'strict' });
    verify(shared);
    setTimeout(finished.open);
  });

  it('is not charged to the next', async () => {
    resumed.open();
    await finished.opened;
    verifyNoInteractions(shared);
    equal(shared.find(0), 'file');
    equal(shared.find(5), undefined);
    mockStatic(Clock);
  });
  nothingIsLeft('a time-out');
});

describe('a beforeAll that times out', () => {
  const [resumed, finished] = [gate(), gate()];
  describe('the suite of the time-out', () => {
    hurried.beforeAll(async () => {
      await resumed.opened;
      shared.save('late');
      finished.open();
    });
    it('runs under a time-out (any verdict)', () => {});
  });
  describe('what follows the time-out', () => {
    it('is not charged to the next suite', async () => {
      resumed.open();
      await finished.opened;
      verifyNoInteractions(shared);
    });
  });
});

describe('what beforeAll sets up', () => {
  describe('in its suite', () => {
    beforeAll(async () => {
      await pause();
      mockStatic(Clock);
      when(Clock.now()).thenReturn(1, 2);
    });
    afterAll(() => equal(Clock.now(), 1));
    for (const turn of [1, 2]) {
      it(`stays, with its sequence rewound, for test ${turn}`, () => equal(`${Clock.now()}${Clock.now()}`, '12'));
    }
    it('cannot be mocked again', () => throws(() => mockStatic(Clock), /already mocked/));
    describe('deeper', () => it('stays for an inner suite', () => equal(Clock.now(), 1)));
  });
  describe('after its suite', () => nothingIsLeft('a suite'));
});

describe('what beforeEach sets up', () => {
  const seenAfter: number[] = [];
  beforeEach(() => {
    mockStatic(Clock);
    when(Clock.now()).thenReturn(7);
  });
  afterEach(() => {
    seenAfter.push(Clock.now());
  });
  it('serves the test', () => equal(Clock.now(), 7));
  it('serves afterEach, and is made anew', () => equal(seenAfter.join(), '7'));
});

describe('a server', () => {
  const workers: ReturnType<typeof startWorker>[] = [startWorker()];
  beforeAll(() => {
    workers.push(startWorker());
  });
  it('is started by a test', () => ok(workers.push(startWorker())));
  for (const turn of [1, 2]) {
    it(`works for test ${turn}, wherever it was started`, async () => {
      mockStatic(Clock);
      when(Clock.now()).thenReturn(turn);
      for (const [index, work] of workers.entries()) {
        equal(await work(() => Clock.now()), turn);
        await work(() => shared.save(`${index}`));
        verify(shared).save(`${index}`);
      }
    });
  }
});
