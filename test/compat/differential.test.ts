import { expect } from 'chai';
import fc from 'fast-check';
import * as real from 'ts-mockito';
import { scope } from '../../src';
import * as ours from '../../src/entries/ts-mockito';
import { matchTable, programs, traceOf } from './programs';

const SETTINGS = { seed: Number(process.env.SEED ?? 20261221), numRuns: 150 * Number(process.env.RUNS ?? 1) };

function sameTraces(lib, onTrace = (_trace: string[]) => {}) {
  return fc.asyncProperty(programs, async (program) => {
    const trace = await traceOf(real, program);
    onTrace(trace);
    expect(await scope(() => traceOf(lib, program))).to.eql(trace);
  });
}

describe('doublecast/ts-mockito beside the real ts-mockito', () => {
  it('has every export, by name and in the default export', () => {
    expect(ours).to.include.all.keys(Object.keys(real));
    expect(ours.default).to.have.all.keys(Object.keys(real.default));
    expect(ours).to.include(ours.default);
  });

  it('matches the same values', () => {
    expect(matchTable(ours)).to.eql(matchTable(real));
  });

  it('gives the same results and verdicts in generated programs', async () => {
    const seen = new Set<string>();
    const note = (trace: string[]) => trace.map((line) => seen.add(line.split(' ', 2).join(' ')));
    await fc.assert(sameTraces(ours, note), SETTINGS);
    const ofChecks = ['count', 'order', 'capture'].flatMap((check) => [`${check} gives`, `${check} fails`]);
    expect([...seen]).to.include.members([...ofChecks, 'call gives', 'call throws', 'call resolves', 'call rejects']);
  });

  const FAULTS = {
    'keeps stubs at a reset': { reset: ours.resetCalls },
    'forgets stubs with the calls': { resetCalls: ours.reset },
  };
  for (const [fault, changes] of Object.entries(FAULTS)) {
    it(`would notice one that ${fault}`, async () => {
      const { failed } = await fc.check(sameTraces({ ...ours, ...changes }), { ...SETTINGS, endOnFailure: true });
      expect(failed).to.equal(true);
    });
  }
});
