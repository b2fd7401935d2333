// Tries each job on legacy modules with each module mocker, under its own runner and in a process of its own.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/libraries.mjs';
import { table } from '../support/markdown.mjs';
import { SUBJECTS } from './legacy-jobs.mjs';

const MOCHA = ['mocha/bin/mocha.js', '--no-config'];
const TOOLS = {
  doublecast: {
    header: "const dc = require('doublecast');",
    command: [...MOCHA, '--require', './node_modules/doublecast/dist/mocha.js'],
  },
  'jest.mock': { command: ['jest/bin/jest.js', '--transform={}'], flags: ['--experimental-vm-modules'] },
  'vi.mock': {
    header: "import { it, vi } from 'vitest';",
    command: ['vitest/vitest.mjs', 'run'],
    file: 'job.test.mjs',
  },
  proxyquire: { header: "const proxyquire = require('proxyquire');", command: MOCHA },
  rewire: { header: "const rewire = require('rewire');", command: MOCHA },
};

function attempt(folder, tool, way) {
  const { header = '', command, flags = [], file = 'job.test.js' } = TOOLS[tool];
  const { top = '', test } = typeof way === 'string' ? { test: way } : way;
  const check = "if ((await job()) !== 7) throw new Error('The job gave another answer than 7.');";
  writeFileSync(
    join(folder, file),
    `${header}\n${top}\nasync function job() { ${test} }\nit('does it', async () => { ${check} });`,
  );
  const [script, ...args] = command;
  const line = [...flags, join(ROOT, 'bench/node_modules', script), ...args, file];
  const { status, stdout, stderr } = spawnSync(process.execPath, line, { cwd: folder, encoding: 'utf8' });
  return status === 0 ? undefined : (/^.*(Error|no device|started).*$/m.exec(stdout + stderr)?.[0].trim() ?? stderr);
}

/** The two tables of docs/comparison.md on module mockers. */
export function legacySections(jobs, why) {
  // Below bench/, the project finds the peers, and doublecast its dependencies.
  const folder = mkdtempSync(join(ROOT, 'bench/project-'));
  try {
    for (const part of ['dist', 'package.json']) {
      cpSync(join(ROOT, part), join(folder, 'node_modules/doublecast', part), { recursive: true });
    }
    for (const [name, text] of Object.entries({ ...SUBJECTS, 'package.json': '{}' }))
      writeFileSync(join(folder, name), text);
    const cell = (job, tool) => {
      const failure = attempt(folder, tool, job[tool]);
      if (why && failure) console.error(`${job.title} | ${tool} | ${failure}`);
      return failure === undefined ? 'yes' : 'no';
    };
    const tools = Object.keys(TOOLS);
    // A runner that does not start must not count as a tool that cannot do the job.
    for (const tool of jobs.length > 0 ? tools : []) {
      const failure = attempt(folder, tool, 'return 7;');
      if (failure !== undefined) throw new Error(`${tool} fails with nothing to do: ${failure}`);
    }
    return {
      legacy: table(
        ['Job', ...tools],
        jobs.map((job) => [job.title, ...tools.map((tool) => cell(job, tool))]),
      ),
      'legacy trials': table(
        ['Job', 'What was tried'],
        jobs.map(({ title, tried }) => [title, tried]),
      ),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
