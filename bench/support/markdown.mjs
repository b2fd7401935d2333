import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';

export function table(heading, rows) {
  return [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export const figure = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
export const ratio = (value) => `${value.toFixed(2)}×`;
export const change = (factor) => `${factor < 1 ? '' : '+'}${((factor - 1) * 100).toFixed(1)}%`;
export const verdict = (isMet) => (isMet ? 'yes' : '**no**');

export const machine = () =>
  `Node ${process.versions.node}, ${process.platform} ${process.arch}, ${cpus().length} × ${cpus()[0].model}, ` +
  `load average ${loadavg()[0].toFixed(1)}.`;

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a page. */
export function writeSection(page, name, text) {
  const old = readFileSync(page, 'utf8');
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [start, end] = [old.indexOf(open), old.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${page} needs the lines ${open} and ${close}.`);
  writeFileSync(page, `${old.slice(0, start)}${open}\n\n${text}\n\n${old.slice(end)}`);
}
