import { figure, table, verdict } from '../support/markdown.mjs';
import { LIMIT_SECONDS, runWorker, select } from '../support/worker.mjs';

// The least that a scope could leak is one pointer, of 8 bytes.
const FLAT_BYTES = 4;

export async function scopes({ only }) {
  const { CHECKPOINTS, cases } = await import('./cases.mjs');
  const rows = select(Object.keys(cases), only).map((name) => {
    const heaps = runWorker(new URL('worker.mjs', import.meta.url), [name]);
    if (heaps === undefined) return [name, `over ${LIMIT_SECONDS} s`, '', verdict(false)];
    const perScope = (heaps.at(-1) - heaps[0]) / (CHECKPOINTS.at(-1) - CHECKPOINTS[0]);
    const megabytes = heaps.map((bytes) => (bytes / 1e6).toFixed(2)).join(' → ');
    return [name, megabytes, perScope.toFixed(1), verdict(perScope < FLAT_BYTES)];
  });
  const title = `${CHECKPOINTS.map(figure).join(' → ')} scopes`;
  return table([title, 'Live heap, MB', 'Bytes gained per scope', `Under ${FLAT_BYTES}`], rows);
}
