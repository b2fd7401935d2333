import { expect } from 'chai';
import { any, anyOf, arrayContaining, mockFn, never, verify } from '../../src';
import { accepts, expectMisuse, scoped } from '../support/checks';

describe('values that a matcher or a snapshot holds', () => {
  class Command {
    constructor(key) {
      this.key = key;
      this.resolve = () => key;
    }
  }

  for (const [name, holding, sent] of [
    ['arrayContaining', (command) => arrayContaining([command]), (command) => [command]],
    ['anyOf', (command) => anyOf(command, 'none'), (command) => command],
  ]) {
    scoped(`never() does not pass because what ${name}() holds could match nothing`, () => {
      const send = mockFn();
      send(sent(new Command('k')));
      expectMisuse(() => verify(send, never())(holding(new Command('k'))), 'like');
    });
  }

  scoped("a snapshot keeps null, and an error's message and cause", () => {
    const report = mockFn({ snapshotArguments: true });
    report({ reason: null }, new Error('refused', { cause: 'locked' }));
    verify(report)({ reason: null }, new Error('refused', { cause: 'locked' }));
    verify(report, never())(any(), new Error('refused', { cause: 'other' }));
  });

  // Immutable marks its collections with these keys.
  for (const mark of ['@@__IMMUTABLE_RECORD__@@', '@@__IMMUTABLE_ORDERED__@@']) {
    scoped(`order counts in a collection that is marked ${mark}`, () => {
      class Entries {
        constructor(...entries) {
          this.list = entries;
        }
        [Symbol.iterator]() {
          return this.list.values();
        }
      }
      Object.assign(Entries.prototype, { [mark]: true, '@@__IMMUTABLE_ITERABLE__@@': true });
      const [a, b] = [
        ['a', 1],
        ['b', 2],
      ];
      expect(accepts([new Entries(a, b)], [new Entries(a, b)])).to.equal(true);
      expect(accepts([new Entries(a, b)], [new Entries(b, a)])).to.equal(false);
    });
  }
});
