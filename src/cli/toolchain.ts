import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ancestors, readManifest } from '../agent/settings/find';
import { findSetUp } from './set-up';

export interface Tool {
  name: string;
  /** Absent where package.json names it but it is not installed. */
  version: string | undefined;
}

export interface Runner extends Tool {
  /** The file that switches the agent on for it. */
  setUpIn: string | undefined;
}

const RUNNERS = [
  { name: 'Mocha', module: 'mocha', files: /^\.mocharc/, line: /doublecast\/(mocha|register)/ },
  { name: 'Jest', module: 'jest', files: /^jest\..*config/, line: /withDoublecast\s*(<.*>)?\(/ },
  { name: 'Vitest', module: 'vitest', files: /^vite(st)?\..*config/, line: /\bdoublecast\(\)/ },
  { name: 'node:test', module: undefined, files: /^node\.config\.json$/, line: /doublecast\/(node-test|register)/ },
];
const COMPILERS = [
  'typescript',
  'ts-node',
  'tsx',
  'ts-jest',
  '@swc/jest',
  '@swc/register',
  'babel-jest',
  '@babel/register',
];
const USES_NODE_TEST = /\b(node|tsx)\b[^&|;]* --test(?![\w-])/;

/** The folder of an installed package, as Node would find it from `directory`. */
export function installedAt(name: string, directory: string): string | undefined {
  return ancestors(directory)
    .map((folder) => join(folder, 'node_modules', name))
    .find((folder) => existsSync(folder));
}

function toolNamed(name: string, directory: string): Tool {
  const manifest = installedAt(`${name}/package.json`, directory);
  return { name, version: manifest && String(readManifest(manifest).version) };
}

/** The runners and compilers that the package.json files at and above `directory` name. */
export function findToolchain(directory: string, root: string): { runners: Runner[]; compilers: Tool[] } {
  const folders = ancestors(directory).filter((folder) => folder.length >= root.length);
  const manifests = folders
    .map((folder) => join(folder, 'package.json'))
    .filter((file) => existsSync(file))
    .map(readManifest);
  const declared = new Set(
    manifests.flatMap((it) => Object.keys({ ...Object(it.dependencies), ...Object(it.devDependencies) })),
  );
  const scripts = manifests.flatMap((manifest) => Object.values<string>(Object(manifest.scripts)));

  const runners = RUNNERS.filter(({ module }) =>
    module ? declared.has(module) : scripts.some((script) => USES_NODE_TEST.test(script)),
  ).map((runner) => ({
    name: runner.name,
    version: runner.module ? toolNamed(runner.module, directory).version : process.versions.node,
    setUpIn: findSetUp(runner, folders),
  }));
  const compilers = COMPILERS.filter((name) => declared.has(name)).map((name) => toolNamed(name, directory));
  return { runners, compilers };
}
