// Logging, verifying and failing, for a history of a given number of calls.
import { doublecast, failing, mockedPools, repeat, Service } from './case.mjs';

const { anyNumber, captor, inOrder, mock, times, verify, verifyCalled, verifyNew, when } = doublecast;
const { verifyAll, verifyAllInOrder, verifyInAnyOrder, verifyInOrder } = doublecast;
const { verifyNoInteractions, verifyNoMoreInteractions } = doublecast;

/** `size` calls with different arguments on one double, between two calls on another. */
const afterCalls =
  (check, argumentFor = (index) => index) =>
  (size) => {
    const [repo, gate] = [mock(Service), mock(Service)];
    gate.find('open');
    repeat(size, (index) => repo.find(argumentFor(index)));
    gate.find('close');
    return check({ repo, gate, size });
  };

const steps =
  (last) =>
  ({ repo, gate, size }) =>
  () => {
    const order = inOrder(repo, gate);
    order.verify(gate).find('open');
    order.verify(repo, times(size)).find(anyNumber());
    order.verify(gate).find(last);
  };

const block =
  (verifier, last) =>
  ({ repo, gate, size }) =>
  () =>
    verifier(() => {
      gate.find('open');
      verify(repo, times(size)).find(anyNumber());
      gate.find(last);
    });

const failure = (check, argumentFor) => afterCalls((scene) => failing(check(scene)), argumentFor);
const blockVerifiers = Object.entries({ verifyInAnyOrder, verifyInOrder, verifyAll, verifyAllInOrder });

export const sizes = [100_000, 1_000_000];
export const repeats = [10, 1];

export const cases = {
  logging(size) {
    const repo = mock(Service);
    when(repo.find(anyNumber())).thenReturn(7);
    return () =>
      repeat(size, (index) => {
        if (repo.find(index) !== 7) throw new Error('A stub gave a wrong answer.');
      });
  },
  'verify, one call matches': afterCalls(
    ({ repo }) =>
      () =>
        verify(repo).find(5),
  ),
  'verify, all match': afterCalls(
    ({ repo, size }) =>
      () =>
        verify(repo, times(size)).find(anyNumber()),
  ),
  'verify, objects': afterCalls(
    ({ repo }) =>
      () =>
        verify(repo).find({ id: 5 }),
    (id) => ({ id }),
  ),
  'verify, captor': afterCalls(
    ({ repo, size }) =>
      () =>
        verify(repo, times(size)).find(captor().capture()),
  ),
  verifyCalled: afterCalls(
    ({ repo, size }) =>
      () =>
        verifyCalled(repo.find, times(size)),
  ),
  verifyNew(size) {
    const { Pool } = mockedPools();
    repeat(size, (index) => new Pool(index));
    return () => verifyNew(Pool, times(size))(anyNumber());
  },
  verifyNoMoreInteractions: afterCalls(({ repo, size }) => {
    verifyCalled(repo.find, times(size));
    return () => verifyNoMoreInteractions(repo);
  }),
  inOrder: afterCalls(steps('close')),
  ...Object.fromEntries(blockVerifiers.map(([name, verifier]) => [name, afterCalls(block(verifier, 'close'))])),
  'failing verify, none matches': failure(
    ({ repo }) =>
      () =>
        verify(repo).find(-1),
  ),
  'failing verify, too many match': failure(
    ({ repo }) =>
      () =>
        verify(repo).find(anyNumber()),
  ),
  'failing verify, objects': failure(
    ({ repo }) =>
      () =>
        verify(repo).find({ id: -1 }),
    (id) => ({ id }),
  ),
  'failing verifyNoInteractions': failure(
    ({ repo }) =>
      () =>
        verifyNoInteractions(repo),
  ),
  'failing verifyNoMoreInteractions': failure(
    ({ repo }) =>
      () =>
        verifyNoMoreInteractions(repo),
  ),
  'failing inOrder': failure(steps('shut')),
  ...Object.fromEntries(
    blockVerifiers.map(([name, verifier]) => [`failing ${name}`, failure(block(verifier, 'shut'))]),
  ),
};
