import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parse } from 'meriyah';

const require = createRequire(import.meta.url);
const { instrument } = require('../../dist/transform.js');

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

function bestSpeed(files, megabytes, samples, work) {
  const repeats = Math.ceil(SAMPLE / megabytes);
  let best = 0;
  for (let count = 0; count < samples; count++) {
    const before = process.cpuUsage();
    for (let repeat = 0; repeat < repeats; repeat++) {
      for (const { filename, source } of files) work(source, { filename });
    }
    const { user, system } = process.cpuUsage(before);
    best = Math.max(best, (megabytes * repeats) / ((user + system) / 1e6));
  }
  return Number(best.toFixed(1));
}

// Measuring the bytes makes the engine join the pieces of the string.
const takeCode = (source, options) => Buffer.byteLength(instrument(source, options).code);

function takeCodeAndMap(source, options) {
  const result = instrument(source, options);
  return Buffer.byteLength(result.code) + Buffer.byteLength(result.map().mappings);
}

/** A yardstick for the machine, and the ceiling for the transform. */
const parseOnly = (source) => parse(source, { sourceType: 'commonjs', ranges: { start: true, end: true } });

export function transformSpeeds(rounds) {
  const rows = {};
  // The first samples include the engine's compiling.
  const samples = 2 + rounds * 2;
  for (const [name, filenames] of Object.entries(INPUTS)) {
    const files = filenames.map((filename) => ({ filename, source: readFileSync(filename, 'utf8') }));
    const megabytes = files.reduce((sum, { source }) => sum + Buffer.byteLength(source), 0) / 1e6;
    rows[name] = {
      MB: Number(megabytes.toFixed(2)),
      'MB/s, the parser alone': bestSpeed(files, megabytes, samples, parseOnly),
      'MB/s': bestSpeed(files, megabytes, samples, takeCode),
      'MB/s with source map': bestSpeed(files, megabytes, samples, takeCodeAndMap),
    };
  }
  return rows;
}
