import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parse } from 'meriyah';
import { figure, table, verdict } from '../support/markdown.mjs';
import { cpuMilliseconds } from '../support/meters.mjs';

const require = createRequire(import.meta.url);
// Not at load: the package may have yet to be built.
const instrument = (source, options) => require('../../dist/transform.js').instrument(source, options);

function scriptsIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.js'));
  return names.map((name) => join(folder, name));
}

const INPUTS = {
  'typescript.js': [require.resolve('typescript')],
  'lodash.js': [require.resolve('lodash')],
  'markdown-it': [require.resolve('markdown-it')],
  'yaml, in small files': scriptsIn(dirname(require.resolve('yaml'))),
};

/** Small inputs are repeated up to this many megabytes a sample. */
const SAMPLE = 4;

function speedOf({ files, megabytes }, work) {
  const repeats = Math.ceil(SAMPLE / megabytes);
  const before = cpuMilliseconds();
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const { filename, source } of files) work(source, { filename });
  }
  return (megabytes * repeats * 1000) / (cpuMilliseconds() - before);
}

// Measuring the bytes makes the engine join the pieces of the string.
const takeCode = (source, options) => Buffer.byteLength(instrument(source, options).code);

function takeCodeAndMap(source, options) {
  const result = instrument(source, options);
  return Buffer.byteLength(result.code) + Buffer.byteLength(result.map().mappings);
}

/** A yardstick for the machine, and the ceiling for the transform. */
const parseOnly = (source) => parse(source, { sourceType: 'commonjs', ranges: { start: true, end: true } });

const WORKS = [parseOnly, takeCode, takeCodeAndMap];

export function transformSpeeds(rounds) {
  const inputs = Object.entries(INPUTS).map(([name, filenames]) => {
    const files = filenames.map((filename) => ({ filename, source: readFileSync(filename, 'utf8') }));
    const megabytes = files.reduce((sum, { source }) => sum + Buffer.byteLength(source), 0) / 1e6;
    return { name, files, megabytes, best: WORKS.map(() => 0) };
  });
  // The first samples include the engine's compiling. They take turns, so that a busy stretch spoils no cell.
  for (let sample = 0; sample < 2 + rounds * 2; sample++) {
    for (const input of inputs)
      input.best = WORKS.map((work, index) => Math.max(input.best[index], speedOf(input, work)));
  }
  return table(
    ['Input', 'MB', 'The parser alone, MB/s', 'The transform, MB/s', 'With its source map, MB/s', 'At least 6'],
    inputs.map(({ name, megabytes, best }) => [name, ...[megabytes, ...best].map(figure), verdict(best.at(-1) >= 6)]),
  );
}
