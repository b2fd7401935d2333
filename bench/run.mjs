import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { agent } from './agent/report.mjs';
import { growth } from './growth/report.mjs';
import { intercept } from './intercept/report.mjs';
import { modules } from './modules/report.mjs';
import { scopes } from './scopes/report.mjs';
import { seal } from './seal/report.mjs';
import { speed } from './speed/report.mjs';
import { startup } from './startup/report.mjs';
import { suite } from './suite/report.mjs';
import { ROOT } from './support/libraries.mjs';
import { machine, writeSection } from './support/markdown.mjs';
import { buildIfStale } from './support/setup.mjs';
import { types } from './types/report.mjs';

const CORE = {
  speed,
  calls: growth('calls', 'calls', 12),
  blocks: growth('blocks', 'lines', 12),
  objects: growth('objects', 'objects', 12),
  classes: growth('classes', 'methods', 1.5),
  scopes,
  types,
};
const PARTS = { ...CORE, agent, startup, intercept, modules, suite, seal };
const HEADLINES = ['speed', 'agent', 'modules', 'suite'];

const USAGE = `Usage: npm run bench -- [part ...] [options]

Parts: ${Object.keys(PARTS).join(', ')}, or all. The default is ${Object.keys(CORE).join(', ')}.

  --alone        speed: doublecast without the peers
  --only WORDS   the rows whose names have all these words; for speed: load, test, call or bytes
  --rounds N     take the best of N rounds
  --write        also put the tables into docs/performance.md and bench/README.md`;

function readCommand() {
  const [flag, text] = [{ type: 'boolean' }, { type: 'string' }];
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { alone: flag, write: flag, help: flag, rounds: text, only: { ...text, default: '' } },
  });
  const named = positionals.flatMap((part) => (part === 'all' ? Object.keys(PARTS) : part));
  const parts = named.length > 0 ? named : Object.keys(CORE);
  const unknown = parts.find((part) => !Object.hasOwn(PARTS, part));
  if (unknown !== undefined) throw new Error(`There is no part named "${unknown}".`);
  if (!/^[1-9]\d*$/.test(values.rounds ?? '1')) throw new Error('--rounds takes a whole number, 1 or more.');
  if (values.only && parts.length > 1) throw new Error('--only needs one part to be named.');
  if (values.write && (values.only || values.alone)) throw new Error('--write takes whole tables only.');
  return { ...values, parts, rounds: values.rounds && Number(values.rounds) };
}

async function run({ parts, write, ...options }) {
  buildIfStale();
  for (const part of parts) {
    console.log(`## ${part}\n`);
    const rounds = options.rounds ? ` Taken with \`--rounds ${options.rounds}\`.` : '';
    const tables = `${await PARTS[part](options)}\n\n${machine()}${rounds}`;
    console.log(`${tables}\n`);
    const page = join(ROOT, HEADLINES.includes(part) ? 'docs/performance.md' : 'bench/README.md');
    // The cost of following async code differs between Node's majors, so that part has a table for each.
    const major = part === 'suite' ? ` ${Number.parseInt(process.versions.node, 10)}` : '';
    if (write) writeSection(page, `bench ${part}${major}`, tables);
  }
}

try {
  const command = readCommand();
  if (command.help) console.log(USAGE);
  else await run(command);
} catch (error) {
  console.error(`${error.message}\n\nFor the usage: npm run bench -- --help`);
  process.exitCode = 1;
}
