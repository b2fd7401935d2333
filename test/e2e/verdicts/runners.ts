// For each runner: the same few words for declaring tests, and how to run them and read the verdicts.
import { jestConfig, vitestConfig } from '../everywhere/configs';
import type { NodeMajor } from '../everywhere/nodes';
import type { Row } from '../everywhere/workspace';

export interface Runner extends Row {
  /** Makes the command write report.json. */
  reporting: string;
  /** Each test with its errors, or '' if it passed. */
  read(report: string): [title: string, error: string][];
}

const WORDS = 'afterAll, afterEach, beforeAll, beforeEach, concurrently, describe, hurried, it, withCallback';

const ONE_AT_A_TIME = `// Where tests run one at a time, the nearest thing is scopes that start together.
const concurrently = (title, tests) => describe(title, () => {
  let outcomes;
  beforeAll(async () => { outcomes = await Promise.allSettled(Object.values(tests).map((test) => scope(test))); });
  Object.keys(tests).forEach((name, index) => it(name, () => { if (outcomes[index].reason) throw outcomes[index].reason; }));
});`;

const MOCHA_WORDS = `// Mocha makes new globals for each file.
const late = (name) => Object.assign((...args) => globalThis[name](...args), { skip: (title) => globalThis[name].skip(title) });
const [afterAll, afterEach, beforeAll, beforeEach, describe, it] = ['after', 'afterEach', 'before', 'beforeEach', 'describe', 'it'].map(late);
const soon = (work) => function () { this.timeout(50); return work(); };
const hurried = { it: (title, work) => it(title, soon(work)), beforeAll: (work) => beforeAll(soon(work)) };
const withCallback = it;
${ONE_AT_A_TIME}`;

const JEST_LIKE_WORDS = `const hurried = { it: (title, work) => it(title, work, 50), beforeAll: (work) => beforeAll(work, 50) };
const concurrently = (title, tests) => describe(title, () => Object.entries(tests).forEach(([name, test]) => it.concurrent(name, test)));`;

const NODE_WORDS = `const hurried = { it: (title, work) => it(title, { timeout: 50 }, awake(work)), beforeAll: (work) => beforeAll(awake(work), { timeout: 50 }) };
// The timer of a time-out does not keep Node running.
const awake = (work) => () => { const timer = setInterval(() => {}, 1000); return work().finally(() => clearInterval(timer)); };
const withCallback = (title, test) => it(title, (_, done) => test(done));
const concurrently = (title, tests) => describe(title, { concurrency: true }, () => Object.entries(tests).forEach(([name, test]) => it(name, test)));
const [afterAll, beforeAll] = [after, before];`;

const NODE_REPORTER = `export default async function* (events) {
  const verdicts = [];
  for await (const { type, data } of events) {
    if (/^test:(pass|fail)$/.test(type) && data.details.type !== 'suite') verdicts.push([data.name, data.details.error ? String(data.details.error.cause?.stack ?? data.details.error.cause) : '']);
  }
  yield JSON.stringify(verdicts);
}`;

function words(form: Row['form'], names: string, from: string, body: string): Record<string, string> {
  const source =
    form === 'CommonJS'
      ? `const { ${names} } = require('${from}');\n${body}\nmodule.exports = { ${WORDS} };`
      : `import { ${names} } from '${from}';\n${body}\nexport { ${WORDS} };`;
  return { 'runner.js': source };
}

const JEST_NAMES = 'afterAll, afterEach, beforeAll, beforeEach, describe, it';

function readJest(report: string): [string, string][] {
  return JSON.parse(report)
    .testResults.flatMap((file) => file.assertionResults)
    .map(({ title, status, failureMessages }) => [title, status === 'passed' ? '' : failureMessages?.join() || status]);
}

export function mocha(title: string, form: Row['form'], flags = '', node?: NodeMajor): Runner {
  return {
    title,
    form,
    node,
    command: `mocha --require doublecast/mocha --timeout 60000 ${flags}`,
    files: words(form, 'scope', 'doublecast', MOCHA_WORDS),
    reporting: '--reporter json --reporter-option output=report.json',
    read(report) {
      const { passes, failures } = JSON.parse(report);
      return [...passes.map(({ title }) => [title, '']), ...failures.map(({ title, err }) => [title, err.stack])];
    },
  };
}

export function jest(title: string, flags: string, config: object = {}, toolchain?: Row['toolchain']): Runner {
  const body = `${JEST_LIKE_WORDS}\nconst withCallback = it;`;
  return {
    title,
    form: 'CommonJS',
    toolchain,
    command: `jest --testTimeout 60000 ${flags}`,
    files: { ...words('CommonJS', JEST_NAMES, '@jest/globals', body), ...jestConfig(config) },
    reporting: '--json --outputFile=report.json',
    read: readJest,
  };
}

export function vitest(title: string, config: object = {}, where: Partial<Row> = {}): Runner {
  const body = `${JEST_LIKE_WORDS}\nconst withCallback = (title, test) => it(title, () => new Promise(test));`;
  const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };
  return {
    title,
    form: 'ES modules',
    command: 'vitest run',
    files: { ...words('ES modules', JEST_NAMES, 'vitest', body), ...vitestConfig({ ...timeouts, ...config }) },
    reporting: '--reporter=json --outputFile=report.json',
    read: readJest,
    ...where,
  };
}

export function nodeTest(node: NodeMajor, form: Row['form']): Runner {
  const names = 'after, afterEach, before, beforeEach, describe, it';
  return {
    title: `node:test on Node ${node}`,
    form,
    node,
    command: 'node --import doublecast/node-test --test',
    files: { ...words(form, names, 'node:test', NODE_WORDS), 'reporter.mjs': NODE_REPORTER },
    reporting: '--test-reporter=./reporter.mjs --test-reporter-destination=report.json',
    read: JSON.parse,
  };
}

const JASMINE_REPORTER = `module.exports = class {
  reporterCapabilities = { parallel: true };
  verdicts = [];
  specDone({ description, failedExpectations }) { this.verdicts.push([description, failedExpectations.map(({ message }) => message).join()]); }
  jasmineDone() { require('node:fs').writeFileSync('report.json', JSON.stringify(this.verdicts)); }
};`;

export function jasmine(title: string, flags: string, where: Partial<Row>): Runner {
  const body = `const { afterAll, afterEach, beforeAll, beforeEach, describe } = globalThis;
const it = Object.assign((...args) => globalThis.it(...args), { skip: xit });
jasmine.DEFAULT_TIMEOUT_INTERVAL = 60000;
const hurried = { it: (title, work) => it(title, work, 50), beforeAll: (work) => beforeAll(work, 50) };
const withCallback = it;
${ONE_AT_A_TIME}`;
  return {
    title,
    form: 'CommonJS',
    command: `jasmine --require=doublecast/jasmine --config=jasmine.json ${flags}`,
    files: {
      ...words('CommonJS', 'scope', 'doublecast', body),
      'jasmine.json': JSON.stringify({ env: { forbidDuplicateNames: false } }),
      'reporter.cjs': JASMINE_REPORTER,
    },
    reporting: '--reporter=./reporter.cjs',
    read: JSON.parse,
    ...where,
  };
}

export const VITEST_5 = { toolchain: 'other-majors', node: 24 } as const;

export const NEWEST = { toolchain: 'newest', node: 26 } as const;

export const RUNNERS: Runner[] = [
  mocha('Mocha', 'CommonJS'),
  mocha('Mocha in parallel', 'ES modules', '--parallel --jobs 2', 24),
  jest('Jest 30 in workers', '--maxWorkers=2 --workerIdleMemoryLimit=4GB', { injectGlobals: false }),
  jest('Jest 29', '--runInBand', {}, 'other-majors'),
  vitest('Vitest 4', { globals: false }),
  vitest('Vitest 4 in threads, without isolation', { pool: 'threads', isolate: false }),
  vitest('Vitest 5', {}, VITEST_5),
  vitest('Vitest 5 without its module runner', { experimental: { viteModuleRunner: false }, isolate: false }, NEWEST),
  vitest('Vitest 3.2', {}, { toolchain: 'oldest' }),
  jasmine('Jasmine 7', '--random=false', NEWEST),
  jasmine('Jasmine 5', '--random=false', { toolchain: 'oldest' }),
  nodeTest(20, 'CommonJS'),
  nodeTest(22, 'ES modules'),
  nodeTest(24, 'ES modules'),
  nodeTest(26, 'CommonJS'),
];
