// Tries every feature with every library, each in a process of its own, and prints the tables of docs/comparison.md.
// Usage: node bench/comparison/run.mjs [--only WORDS] [--why] [--write]
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { PACKAGES, ROOT, versionOf } from '../support/libraries.mjs';
import { table, writeSection } from '../support/markdown.mjs';
import { buildIfStale, installPeersIfStale } from '../support/setup.mjs';
import { runWorker, select } from '../support/worker.mjs';
import { legacySections } from './legacy.mjs';
import { JOBS } from './legacy-jobs.mjs';

const { only, why, write } = parseArgs({
  options: { only: { type: 'string', default: '' }, why: { type: 'boolean' }, write: { type: 'boolean' } },
}).values;
if (write && only) throw new Error('--write takes whole tables only.');
buildIfStale();
installPeersIfStale();

const { ROWS } = await import('./rows/index.mjs');
const titles = select(
  [...ROWS, ...JOBS].map(({ title }) => title),
  only,
);
const rows = ROWS.filter(({ title }) => titles.includes(title));
const libraries = Object.keys(PACKAGES);

function tryOut(library, { title, agent }) {
  const withAgent = library === 'doublecast' && agent === true;
  const outcome = runWorker(new URL('worker.mjs', import.meta.url), [library, title, withAgent]);
  if (outcome === undefined) throw new Error(`${title}: ${library} ran out of time.`);
  if (why && outcome.why) console.error(`${title} | ${library} | ${outcome.why}`);
  return outcome.cell;
}

const sections = {
  features: table(
    ['Feature', ...libraries.map((library) => `${library} ${versionOf(library)}`)],
    rows.map((row) => [row.title, ...libraries.map((library) => tryOut(library, row))]),
  ),
  trials: table(
    ['Feature', 'What was tried'],
    rows.map(({ title, tried }) => [title, tried]),
  ),
  ...legacySections(
    JOBS.filter(({ title }) => titles.includes(title)),
    why,
  ),
};
for (const [name, text] of Object.entries(sections)) {
  console.log(`${text}\n`);
  if (write) writeSection(join(ROOT, 'docs/comparison.md'), name, text);
}
