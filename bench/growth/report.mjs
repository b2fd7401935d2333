import { figure, ratio, table, verdict } from '../support/markdown.mjs';
import { LIMIT_SECONDS, runWorker, select } from '../support/worker.mjs';

const WORKER = new URL('worker.mjs', import.meta.url);

function row(name, result, limit) {
  if (result === undefined) return [name, `over ${LIMIT_SECONDS} s`, '', '', '', verdict(false)];
  const { times, bytes } = result;
  const [slower, larger] = [times[1] / times[0], bytes[1] / bytes[0]];
  const megabytes = bytes.map((count) => figure(count / 1e6));
  const cells = [times.map(figure).join(' → '), ratio(slower), megabytes.join(' → '), ratio(larger)];
  return [name, ...cells, verdict(slower <= limit && larger <= limit)];
}

/** `family` is a module of this folder with `cases`, two `sizes` and their `repeats`. `limit` bounds the growth. */
export const growth =
  (family, unit, limit) =>
  async ({ rounds = 3, only }) => {
    const { cases, sizes } = await import(`./${family}.mjs`);
    const names = select(Object.keys(cases), only);
    const rows = names.map((name) => row(name, runWorker(WORKER, [family, name, rounds]), limit));
    const title = `${sizes.map(figure).join(' → ')} ${unit}`;
    return table([title, 'Time, ms', 'Growth', 'Allocated, MB', 'Growth', `At most ${limit}×`], rows);
  };
