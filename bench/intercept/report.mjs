// What an intercepted call costs, against one through a plain Proxy with an apply trap.
import { figure, ratio, table } from '../support/markdown.mjs';
import { keepBest, runWorker } from '../support/worker.mjs';

const WORKER = new URL('measure.mjs', import.meta.url);
const SETTINGS = ['alone', 'crowded'];

export async function intercept({ rounds = 5 }) {
  // Not at load: the package may have yet to be built.
  const { BASELINE, cases } = await import('./cases.mjs');
  const rows = Object.keys(cases).map((name) => ({ name }));
  // A process for each, so that what the engine learns from one case does not serve or harm the next.
  for (let round = 0; round < rounds; round++) {
    for (const row of rows) {
      for (const setting of SETTINGS) keepBest(row, runWorker(WORKER, [row.name, setting]));
    }
  }
  const baseline = rows.find(({ name }) => name === BASELINE);
  const cells = (row) => SETTINGS.flatMap((setting) => [figure(row[setting]), ratio(row[setting] / baseline[setting])]);
  return table(
    ['Case', 'Alone, ns', '÷ Proxy', 'Crowded, ns', '÷ Proxy'],
    rows.map((row) => [row.name, ...cells(row)]),
  );
}
