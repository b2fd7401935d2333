import { expect } from 'chai';
import fc from 'fast-check';
import { assignInOrder } from '../../src/verify/blocks/ordered';
import { assignRunsInOrder } from '../../src/verify/blocks/runs';
import { assignInAnyOrder } from '../../src/verify/blocks/unordered';
import { isComplete } from '../../src/verify/line';
import { check } from '../support/property';
import { blockHolds } from './model';

const PLAIN: any = { min: 1, max: 1, counted: false };
const count = (min, max = min): any => ({ min, max, counted: true });
const upTo = (length) => [...Array(length).keys()];
const [NONE, ALL] = [() => false, () => true];

/** An array that counts how often it is read. */
function metered(items, meter) {
  return new Proxy(items, { get: (target, key) => meter.reads++ * 0 || target[key] });
}

describe('giving calls to lines in order', () => {
  it('agrees with brute force, where many lines may take nothing', () => {
    const aLine = fc.tuple(
      fc.constantFrom(PLAIN, count(0, 1), count(0, 2), count(0), count(1, 2)),
      fc.subarray(upTo(5)),
    );
    const agree = (written, required) => {
      const calls = upTo(5).map((at) => ({ at, required: required.includes(at) }));
      const model = written.map(([line, matching]) => ({ ...line, matches: ({ at }) => matching.includes(at) }));
      const [lines, matches] = [0, 1].map((part) => written.map((pair) => pair[part]));
      expect(isComplete(assignInOrder(lines, matches, 5, (at) => required.includes(at)))).to.equal(
        blockHolds(model, calls, true),
      );
    };
    check(
      1500,
      fc.property(fc.array(aLine, { minLength: 3, maxLength: 4 }), fc.subarray(upTo(5), { maxLength: 1 }), agree),
    );
  });

  it('lets a plain line take a later match for the sake of a count after it', () => {
    expect(assignInOrder([PLAIN, count(0)], [[0, 2], [1]], 3, NONE)).to.eql({ taken: [[2], []] });
  });

  it('reads each match about once for plain lines', () => {
    const meter = { reads: 0 };
    assignInOrder([PLAIN, PLAIN, PLAIN], Array(3).fill(metered(upTo(1000), meter)), 1000, NONE);
    expect(meter.reads).to.be.below(200);
  });

  it('keeps one state for each position, however many lines may take nothing', () => {
    const meter = { reads: 0 };
    const matches = upTo(12).map(() => metered(upTo(12), meter));
    expect(isComplete(assignInOrder(Array(12).fill(count(0, 2)), matches, 12, ALL))).to.equal(true);
    expect(meter.reads).to.be.below(4000);
  });

  it('blames the line that is short, not a count before it', () => {
    expect(assignInOrder([count(0), count(2)], [[0], [1]], 2, NONE)).to.include({ failedLine: 1 });
    expect(assignInOrder([count(0), count(2)], [[1], [0, 2, 3]], 4, NONE)).not.to.include({ extraCall: 1 });
    expect(assignInOrder([count(0), count(1)], [[1], [0, 2]], 3, NONE)).to.eql({ taken: [[], [0]], extraCall: 2 });
  });

  it('reports the attempt that got furthest', () => {
    expect(assignInOrder([count(1, 3), PLAIN], [[0, 1, 2], []], 3, ALL)).to.eql({
      taken: [[0, 1, 2]],
      failedLine: 1,
      found: [],
    });
    expect(assignInOrder([PLAIN, count(0), PLAIN], [[0, 1], [], []], 3, NONE).taken).to.eql([[0], []]);
    expect(assignInOrder([PLAIN, count(0)], [[0, 1], []], 3, NONE).taken).to.eql([[0], []]);
  });

  it('shares the calls of a run out from the front, within the counts', () => {
    const matches = Array(3).fill(upTo(5));
    expect(assignRunsInOrder(Array(3).fill(count(1, 2)), matches, 5, ALL).taken).to.eql([[0, 1], [2, 3], [4]]);
    expect(assignRunsInOrder(Array(3).fill(count(1, 3)), matches, 5, ALL).taken).to.eql([[0, 1, 2], [3], [4]]);
    expect(assignRunsInOrder([count(1, 2), count(1, 9)], matches, 5, ALL).taken).to.eql([
      [0, 1],
      [2, 3, 4],
    ]);
  });
});

describe('giving calls to lines in any order', () => {
  it('keeps the calls of a line in order, and names the first that is too many', () => {
    expect(assignInAnyOrder([count(4), count(0, 1)], [upTo(4), [1]], 4, NONE).taken[0]).to.eql(upTo(4));
    expect(
      assignInAnyOrder(
        [count(0, 1), count(0, 1)],
        [
          [0, 3],
          [1, 2],
        ],
        4,
        NONE,
      ).extraCall,
    ).to.equal(2);
  });
});
