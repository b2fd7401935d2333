// Tries a set-up for real: the runner, with the project's configuration, runs one small test file.
import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { Runner } from './toolchain';

const NAME = `doublecast-doctor-${process.pid}`;

/** Valid as JavaScript and TypeScript, and as either kind of module. */
const testFile = (header: string): string => `// @ts-nocheck
${header}
class Real { name() { return 'real'; } }
const holder = { name: () => 'real' };
const load = async () => (typeof require === 'function' ? require('doublecast') : import('doublecast'));
it('has the agent', async () => {
  const { mockConstruction, mockStatic } = await load();
  mockStatic(holder);
  mockConstruction(Real);
  if (new Real().name() === 'real') throw new Error('The agent did not reach this file.');
});
it('has a scope', () => {
  if (holder.name() !== 'real') throw new Error('The test before this one had no scope: its mock is still in place.');
});
`;

type Run = (...args: string[]) => { passed: boolean; stdout: string; output: string };

interface Plan {
  /** Where to write the test file. A runner with projects gets one in each. */
  files: string[];
  header?: string;
  args: string[];
}

/** Beside a test, and with the end of its name, the file fits the same patterns. */
function beside(tests: (string | undefined)[], cwd: string): string[] {
  const found = tests.filter((test) => test !== undefined);
  const places = found.length > 0 ? found : [join(cwd, 'test.js')];
  return [...new Set(places.map((test) => join(dirname(test), `${NAME}.${basename(test)}`)))];
}

/** What the configuration prints may come first. Nothing, if the runner failed: the trial itself will show why. */
function jsonIn<T>(stdout: string): T | undefined {
  try {
    return JSON.parse(stdout.slice(stdout.search(/^[[{]\s*["{\]]/m)));
  } catch {
    return undefined;
  }
}

const PLANS: Record<Runner['name'], (run: Run, cwd: string) => Plan> = {
  Mocha(_, cwd) {
    const file = join(cwd, `${NAME}.cjs`);
    return { files: [file], args: ['--ui', 'bdd', '--ignore', `!**/${NAME}.cjs`, '--fail-zero', file] };
  },
  Jasmine: (_, cwd) => ({ files: [join(cwd, `${NAME}.cjs`)], args: ['--random=false', `${NAME}.cjs`] }),
  'node:test': (_, cwd) => ({
    files: [join(cwd, `${NAME}.cjs`)],
    header: "const { it } = require('node:test');",
    args: ['--test', `${NAME}.cjs`],
  }),
  Jest(run, cwd) {
    const tests = jsonIn<string[]>(run('--listTests', '--json').stdout) ?? [];
    const projects = jsonIn<{ configs: { rootDir: string }[] }>(run('--showConfig').stdout)?.configs ?? [];
    const firsts = projects.map(({ rootDir }) => tests.sort().find((test) => test.startsWith(rootDir + sep)));
    const flags = [
      '--injectGlobals',
      '--coverage=false',
      '--passWithNoTests=false',
      '--randomize=false',
      '--runInBand',
    ];
    return { files: beside(firsts, cwd), args: [...flags, NAME] };
  },
  Vitest(run, cwd) {
    const tests = jsonIn<{ file: string; projectName?: string }[]>(run('list', '--filesOnly', '--json').stdout) ?? [];
    const lastOfEach = new Map(tests.map(({ file, projectName }) => [projectName, file]));
    return {
      files: beside([...lastOfEach.values()], cwd),
      header: "import { it } from 'vitest';",
      args: ['run', '--coverage.enabled=false', '--passWithNoTests=false', '--sequence.shuffle.tests=false', NAME],
    };
  },
};

/** Gives what the runner printed, if the trial failed. */
export function failureOfTrial({ name, command }: Runner, cwd: string): string | undefined {
  const run: Run = (...args) => {
    const env = { ...process.env, NO_COLOR: '1' };
    const options = { cwd, env, encoding: 'utf8', timeout: 300_000, maxBuffer: 2 ** 26 } as const;
    const { status, stdout, stderr, error } = spawnSync(process.execPath, [...command, ...args], options);
    return { passed: status === 0, stdout, output: [stdout, stderr, error?.message].join('\n').trim() };
  };
  const { files, header = '', args } = PLANS[name](run, cwd);
  // An interruption ends the runner. This process must outlive it, to take the files away.
  const outlive = (): void => {};
  process.on('SIGINT', outlive);
  try {
    for (const file of files) writeFileSync(file, testFile(header));
    const { passed, output } = run(...args);
    return passed ? undefined : output;
  } catch (error) {
    return (error as Error).message;
  } finally {
    for (const file of files) rmSync(file, { force: true });
    process.off('SIGINT', outlive);
  }
}
