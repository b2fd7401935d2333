import { versionOf } from '../support/libraries.mjs';
import { figure, ratio, table, verdict } from '../support/markdown.mjs';
import { installPeersIfStale } from '../support/setup.mjs';
import { keepBest, runWorker, select } from '../support/worker.mjs';
import { CONTENDERS, libraryOf } from './contenders.mjs';

const WORKER = new URL('worker.mjs', import.meta.url);
const PROCESSES_IN_A_ROUND = { load: 3, test: 1, call: 1, bytes: 1 };
const COLUMNS = {
  load: 'Load, ms',
  first: 'Load and first test, ms',
  test: 'Test, µs',
  call: 'Call, ns',
  fastest: 'Call in the fastest run, ns',
  bytes: 'Bytes kept per call',
};

/** Without a `rival`, a target is against the best of all peers. */
const TARGETS = [
  { title: 'Test, default settings', key: 'test', rival: 'ts-mockito', factor: 2 },
  { title: 'Test, `locations: false`', key: 'test', factor: 1.5, own: 'doublecast, `locations: false`' },
  { title: 'Stubbed call, default settings', key: 'call', factor: 1.5 },
  { title: 'Bytes kept per call', key: 'bytes', rival: 'jest-mock', factor: 1 },
  { title: 'Bytes kept per call, the further aim', key: 'bytes', rival: 'substitute', factor: 1 },
  { title: 'Loading', key: 'load', rival: 'ts-mockito', factor: 3 },
];

const isPeer = (name) => libraryOf(name) !== 'doublecast';

function targetRow({ title, key, rival, factor, own = 'doublecast' }, results) {
  const rivals = Object.keys(results).filter((name) => (rival ? libraryOf(name) === rival : isPeer(name)));
  const [best] = rivals.sort((a, b) => results[a][key] - results[b][key]);
  const lead = results[best][key] / results[own][key];
  const against = rival ?? `the fastest peer: ${libraryOf(best)}`;
  return [title, against, `at least ${factor}×`, ratio(lead), verdict(lead >= factor)];
}

export function speed({ rounds = 5, only, alone }) {
  if (!alone) installPeersIfStale();
  const workloads = select(Object.keys(PROCESSES_IN_A_ROUND), only);
  const names = Object.keys(CONTENDERS).filter((name) => !(alone && isPeer(name)));
  const results = Object.fromEntries(names.map((name) => [name, {}]));
  // The contenders take turns, so that a busy stretch of the machine costs each of them one round at most.
  for (let round = 0; round < rounds; round++) {
    for (const workload of workloads) {
      if (workload === 'bytes' && round > 0) continue;
      for (let count = 0; count < PROCESSES_IN_A_ROUND[workload]; count++) {
        for (const name of names) keepBest(results[name], runWorker(WORKER, [name, workload]));
      }
    }
  }

  const keys = Object.keys(results.doublecast);
  const label = (name) => name.replace(libraryOf(name), (library) => `${library} ${versionOf(library)}`);
  const figures = table(
    ['Library', ...keys.map((key) => COLUMNS[key])],
    names.map((name) => [label(name), ...keys.map((key) => figure(results[name][key]))]),
  );
  if (alone) return figures;
  const targets = TARGETS.filter(({ key }) => keys.includes(key)).map((target) => targetRow(target, results));
  return `${figures}\n\n${table(['Target', 'Against', 'Wanted', "Peer's cost ÷ doublecast's", 'Met'], targets)}`;
}
