import { expect } from 'chai';
import { useFakeTimers } from 'sinon';
import { eventually, MisuseError, mockFn, never, scope, throughout, VerificationError, verify } from '../../src';
import { expectMisuse, rejectionOf, scoped } from '../support/checks';

const HOUR = 3_600_000;

describe('eventually', () => {
  scoped('resolves at the first success, long before its time-out', async () => {
    const fn = mockFn();
    setTimeout(fn, 10, 'done');
    await eventually(() => verify(fn)('done'), { timeout: HOUR });
    verify(fn)('done');
  });

  scoped('tries a last time when the time is up, and rejects with that failure', async () => {
    const fn = mockFn();
    setTimeout(fn, 0, 'other');
    const error = await rejectionOf(eventually(() => verify(fn)('done'), { timeout: 20, interval: HOUR }));
    expect(error).to.be.instanceOf(VerificationError);
    expect(error.message).to.include('mockFn("other")').and.include('after 20 ms');
    expect(error.stack.split('\n').find((line) => /^\s+at /.test(line))).to.include('waiting.test.ts');
  });

  scoped("retries an async check, and passes another library's error through", async () => {
    const error = new Error('not yet');
    let tries = 0;
    await eventually(
      async () => {
        if (++tries < 3) throw error;
      },
      { timeout: HOUR },
    );
    expect(tries).to.equal(3);
    expect(await rejectionOf(eventually(() => Promise.reject(error), { timeout: 0 }))).to.equal(error);
  });

  scoped('stops at a misuse, and at a check that only returns false', async () => {
    expect(await rejectionOf(eventually(() => verify({}), { timeout: HOUR }))).to.be.instanceOf(MisuseError);
    expect((await rejectionOf(eventually(() => false))).message).to.include('returned false');
    expectMisuse(() => eventually(undefined), 'needs a function');
    expectMisuse(() => eventually(() => {}, { timeout: -1 }), 'milliseconds');
    expectMisuse(() => throughout(() => {}, { timeout: 1 } as any), 'no option "timeout"');
  });
});

describe('throughout', () => {
  scoped('keeps checking until the end', async () => {
    let checks = 0;
    let isOver = false;
    setTimeout(() => (isOver = true), 20);
    await throughout(() => void checks++, { duration: 30 });
    expect(isOver).to.equal(true);
    expect(checks).to.be.at.least(2);
  });

  scoped('rejects at the first failure, long before the end', async () => {
    const fn = mockFn();
    setTimeout(fn, 10);
    const error = await rejectionOf(throughout(() => verify(fn, never())(), { duration: HOUR }));
    expect(error.message).to.include('Wanted no call').and.include('had to hold');
  });
});

describe('waiting', () => {
  scoped('keeps real time under fake timers', async () => {
    const clock = useFakeTimers();
    try {
      const fn = mockFn();
      await throughout(() => verify(fn, never())(), { duration: 10 });
      expect(await rejectionOf(eventually(() => verify(fn)(), { timeout: 10 }))).to.be.instanceOf(VerificationError);
    } finally {
      clock.restore();
    }
  });

  for (const wait of [eventually, throughout]) {
    it(`the scope reports a ${wait.name} that nobody awaited, passing, failing or pending`, async () => {
      const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
      for (const check of [() => {}, () => verify(mockFn())()]) {
        expectMisuse(() => scope(() => void wait(check)), `await ${wait.name}`);
        const error = await rejectionOf(scope(() => void wait(check) || pause()));
        expect(error.message).to.include('Nobody waited');
      }
      expectMisuse(() => scope(() => void wait(() => {}).then(() => {})), 'Nobody waited');
    });
  }

  it('counts a promise that the test returns as awaited', () =>
    scope(() => eventually(() => verify(mockFn(), never())())));
});
