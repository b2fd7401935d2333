import { figure, ratio, table, verdict } from '../support/markdown.mjs';
import { keepBest, runWorker, select } from '../support/worker.mjs';
import { BASELINE, STYLES } from './sources.mjs';

const LIMIT = 2;

export function types({ rounds = 5, only }) {
  const results = new Map([BASELINE, ...select(Object.keys(STYLES), only)].map((style) => [style, {}]));
  for (let round = 0; round < rounds; round++) {
    for (const [style, best] of results) keepBest(best, runWorker(new URL('worker.mjs', import.meta.url), [style]));
  }
  const baseline = results.get(BASELINE);
  const rows = [...results].map(([style, best]) => {
    const cells = (key) => {
      const cost = best[key] / baseline[key];
      return [figure(best[key]), style === BASELINE ? '' : `${ratio(cost)}: ${verdict(cost <= LIMIT)}`];
    };
    return [style, ...cells('check'), ...cells('total')];
  });
  const within = `At most ${LIMIT}×`;
  return table(['200 uses', 'Checking, ms', within, 'With parsing and binding, ms', within], rows);
}
