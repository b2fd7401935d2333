// Matching where the arguments are objects, for a given number of stubs, entries or steps.
import { doublecast, failing, repeat, Service } from './case.mjs';

const { answers, inOrder, mock, verify, when } = doublecast;

const query = (id) => ({ table: 'orders', where: { id } });
const listOf = (size, make) => Array.from({ length: size }, (_, index) => make(index));

function expectAnswer(actual, wanted) {
  if (actual !== wanted) throw new Error('A stub gave a wrong answer.');
}

/** Verifies one call whose argument is `actual`. */
function afterCall(actual, wanted) {
  const repo = mock(Service);
  repo.find(actual);
  return () => verify(repo).find(wanted);
}

function order(size, status) {
  const whole = { status };
  whole.items = listOf(size, (id) => ({ id, order: whole }));
  return whole;
}

export const sizes = [100, 1000];
export const repeats = [10, 1];

export const cases = {
  'stubs, and a call of each': (size) => () => {
    const repo = mock(Service);
    repeat(size, (id) => when(repo.find(query(id))).thenReturn(id));
    repeat(size, (id) => expectAnswer(repo.find(query(id)), id));
  },
  'a set': (size) => afterCall(new Set(listOf(size, query)), new Set(listOf(size, query))),
  'a set in another order': (size) => afterCall(new Set(listOf(size, query)), new Set(listOf(size, query).reverse())),
  'inOrder steps'(size) {
    const repo = mock(Service);
    repeat(size, (id) => repo.find(query(id)));
    return () => {
      const steps = inOrder(repo);
      repeat(size, (id) => steps.verify(repo).find(query(id)));
    };
  },
  'a deep mock': (size) => () => {
    const db = mock({ answer: answers.deep });
    repeat(size, (id) => when(db.select(query(id)).first()).thenReturn(id));
    repeat(size, (id) => expectAnswer(db.select(query(id)).first(), id));
  },
  'items that point back to their order': (size) => afterCall(order(size, 'new'), order(size, 'new')),
  'failing, items that point back': (size) => failing(afterCall(order(size, 'new'), order(size, 'paid'))),
};
