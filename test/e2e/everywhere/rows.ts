import { ES2022, JEST_COMPILERS, jestConfig, TARGETS, type Target, tsconfig, vitestConfig } from './configs';
import type { NodeMajor } from './nodes';
import type { Row } from './workspace';

/** A row with a `target` has a compiler that knows decorators, and runs the decorated spec too. */
export type MatrixRow = Row & { target?: Target };

const NODES: NodeMajor[] = [20, 22, 24, 26];
const MOCHA = 'mocha --require doublecast/mocha';
const NODE_TEST = '--import doublecast/node-test';
const JEST = 'jest --runInBand';
const JEST_ESM = { NODE_OPTIONS: '--experimental-vm-modules' };

const named = ({ target, decorators }: Target) => `${target}, ${decorators} decorators`;

function compiled(title: string, command: string, target: Target, node?: NodeMajor): MatrixRow {
  return { title: `${title}, ${named(target)}`, form: 'TypeScript', command, files: tsconfig(target), target, node };
}

function onNode(node: NodeMajor): MatrixRow[] {
  const tsModules = tsconfig(ES2022, { module: 'ESNext' });
  const tests = (flags: string, extension: string) => `node ${flags} --test legacy.spec.${extension}`;
  const rows: MatrixRow[] = [
    { title: 'Mocha, CommonJS', form: 'CommonJS', command: `${MOCHA} "*.spec.js"` },
    { title: 'Mocha, ES modules', form: 'ES modules', command: `${MOCHA} "*.spec.js"` },
    { title: 'Mocha in parallel, ES modules', form: 'ES modules', command: `${MOCHA} --parallel --jobs 2 "*.spec.js"` },
    compiled('Mocha, then ts-node', `${MOCHA} --require ts-node/register "*.spec.ts"`, ES2022),
    compiled(
      'ts-node, then Mocha',
      'mocha --require ts-node/register --require doublecast/mocha "*.spec.ts"',
      TARGETS[0],
    ),
    compiled('Mocha, then tsx', `${MOCHA} --require tsx "*.spec.ts"`, TARGETS[0]),
    compiled('tsx, then Mocha', `${MOCHA} --node-option import=tsx "*.spec.ts"`, TARGETS[1]),
    { title: 'node:test, CommonJS', form: 'CommonJS', command: tests(NODE_TEST, 'js') },
    { title: 'node:test, ES modules', form: 'ES modules', command: tests(NODE_TEST, 'js') },
    {
      title: 'node:test, ES modules, --require',
      form: 'ES modules',
      command: tests('--require doublecast/register', 'js'),
    },
    {
      title: 'node:test, CommonJS, switched on twice',
      form: 'CommonJS',
      command: tests(`--require doublecast/register ${NODE_TEST}`, 'js'),
    },
    { title: 'node:test, then tsx, CommonJS', form: 'TypeScript', command: tests(`${NODE_TEST} --import tsx`, 'ts') },
    {
      title: 'node:test, then tsx',
      form: 'TypeScript modules',
      command: tests(`${NODE_TEST} --import tsx`, 'ts'),
      files: tsModules,
    },
    {
      title: 'tsx, then node:test',
      form: 'TypeScript modules',
      command: tests(`--import tsx ${NODE_TEST}`, 'ts'),
      files: tsModules,
    },
  ];
  if (node > 20) {
    rows.push(
      { title: 'node:test, type stripping', form: 'TypeScript modules', command: tests(NODE_TEST, 'ts') },
      { title: 'Mocha, type stripping', form: 'TypeScript modules', command: `${MOCHA} "*.spec.ts"` },
    );
  }
  return rows.map((row) => ({ ...row, node, title: `Node ${node}: ${row.title}` }));
}

function underJest(version: 29 | 30): MatrixRow[] {
  const esmTypeScript = { extensionsToTreatAsEsm: ['.ts'] };
  const byCompiler = Object.entries(JEST_COMPILERS).flatMap(([name, files]) =>
    (version === 30 ? TARGETS : TARGETS.slice(0, 2)).map((target) => ({
      ...compiled(name, JEST, target),
      files: files(target),
    })),
  );
  const rows: MatrixRow[] = [
    ...byCompiler,
    { title: 'no configuration', form: 'CommonJS', command: JEST, files: jestConfig({}) },
    { title: 'jsdom', form: 'CommonJS', command: JEST, files: jestConfig({ testEnvironment: 'jsdom' }) },
    { title: 'ES modules', form: 'ES modules', command: JEST, files: jestConfig({ transform: {} }), env: JEST_ESM },
    {
      ...compiled('ES modules, @swc/jest', JEST, ES2022),
      files: JEST_COMPILERS['@swc/jest'](ES2022, esmTypeScript),
      env: JEST_ESM,
    },
    {
      ...compiled('ts-jest with type checking, in workers', 'jest --maxWorkers 2', ES2022),
      files: {
        ...tsconfig(ES2022),
        ...jestConfig({ projects: [{ preset: 'ts-jest' }], workerIdleMemoryLimit: '4GB' }),
      },
    },
  ];
  const toolchain = version === 30 ? 'main' : 'other-majors';
  return rows.map((row) => ({ ...row, toolchain, title: `Jest ${version}: ${row.title}` }));
}

const VITESTS = { 3: { toolchain: 'oldest' }, 4: {}, 5: { toolchain: 'newest', node: 26 } } as const;

function underVitest(version: keyof typeof VITESTS): MatrixRow[] {
  const rows: MatrixRow[] = [
    { title: 'default pool', form: 'ES modules', command: 'vitest run', files: vitestConfig() },
    { title: 'threads', form: 'ES modules', command: 'vitest run', files: vitestConfig({ pool: 'threads' }) },
    { ...compiled('default pool', 'vitest run', ES2022), files: { ...tsconfig(ES2022), ...vitestConfig() } },
    {
      ...compiled('threads', 'vitest run', TARGETS[0]),
      files: { ...tsconfig(TARGETS[0]), ...vitestConfig({ pool: 'threads' }, { oxc: { target: 'es2017' } }) },
    },
  ];
  return rows.map((row) => ({ ...row, ...VITESTS[version], title: `Vitest ${version}: ${row.title}` }));
}

const tsNode = `${MOCHA} --require ts-node/register "*.spec.ts"`;

/** TypeScript 7 is a program alone, so its output is what the runner gets. */
function underNewestTypeScript(): MatrixRow[] {
  const options = { module: 'Node20', outDir: 'out', rootDir: '.' };
  const built = (compiler: string) => `node ../node_modules/${compiler}/bin/tsc --noCheck && ${MOCHA} "out/*.spec.js"`;
  const rows = [
    ...TARGETS.map((target) => compiled('TypeScript 7: tsc, then Mocha', built('typescript7'), target)),
    ...TARGETS.slice(1, 3).map((target) => compiled('TypeScript 6: tsc, then Mocha', built('typescript'), target)),
    compiled('TypeScript 6: Mocha, ts-node', tsNode, TARGETS[0]),
    compiled('TypeScript 6: ts-jest', JEST, ES2022),
  ];
  return rows.map((row) => {
    const files = {
      ...jestConfig({ preset: 'ts-jest' }),
      ...tsconfig(row.target as Target, { ...options, isolatedModules: true }),
    };
    return { ...row, files, toolchain: 'newest', node: 26 };
  });
}

export const ROWS: MatrixRow[] = [
  ...NODES.flatMap(onNode),
  ...[TARGETS[1], TARGETS[2], { target: 'ES5', decorators: 'legacy' } as const].map((target) =>
    compiled('Mocha, ts-node', tsNode, target),
  ),
  ...TARGETS.slice(2).map((target) => compiled('Mocha, tsx', `${MOCHA} --node-option import=tsx "*.spec.ts"`, target)),
  ...underJest(30),
  ...underJest(29),
  ...underVitest(4),
  ...underVitest(5),
  ...underVitest(3),
  ...underNewestTypeScript(),
  { title: 'Jasmine', form: 'ES modules', command: 'jasmine --require=doublecast/jasmine "*.spec.js"', ...VITESTS[5] },
];
