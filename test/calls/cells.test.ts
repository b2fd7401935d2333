import { expect } from 'chai';
import { CallLog } from '../../src/calls/log';

function logOf(...sequences) {
  const log = new CallLog<string>();
  const positions = sequences.map((sequence) => log.append('site', sequence, [sequence], false));
  return { log, positions, rows: () => log.calls(() => true).map((call) => [call.site, call.sequence, call.outcome]) };
}

describe('the cells of a log', () => {
  it('are found by sequence number', () => {
    const { log } = logOf(2, 4, 6);
    expect([1, 2, 3, 4, 6, 7].map((sequence) => log.find(sequence)?.args)).to.eql([
      undefined,
      [2],
      undefined,
      [4],
      [6],
      undefined,
    ]);
    expect([1, 5, 6].map((sequence) => log.hasCallsAfter(sequence))).to.eql([true, true, false]);
  });

  it('get their outcome after earlier calls were dropped', () => {
    const { log, positions, rows } = logOf(1, 2, 3);
    log.drop((_site, sequence) => sequence === 1);
    log.settle(positions[1], 'site', 2, 'two', false);
    expect(rows()).to.eql([
      ['site', 2, 'two'],
      ['site', 3, undefined],
    ]);
  });

  it('get no outcome of a call that was dropped', () => {
    const { log, positions, rows } = logOf(1, 2);
    log.drop((_site, sequence) => sequence === 1);
    log.settle(positions[0], 'site', 1, 'one', false);
    expect(rows()).to.eql([['site', 2, undefined]]);
  });

  it('are not mistaken for arguments that have moved into their place', () => {
    const log = new CallLog<string>();
    log.append('site', 1, [], false);
    const position = log.append('site', 2, ['other', 2], false);
    log.drop((_site, sequence) => sequence === 1);
    log.settle(position, 'site', 2, 'two', false);
    expect(log.find(2).outcome).to.equal('two');
  });

  it('are searched from the start once the newest is gone', () => {
    for (const shorten of [(log) => log.dropFrom(3), (log) => log.drop((_site, sequence) => sequence === 3)]) {
      const { log } = logOf(1, 2, 3);
      shorten(log);
      expect([100, 2, 1].map((sequence) => log.find(sequence)?.sequence)).to.eql([undefined, 2, 1]);
    }
  });
});
