import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ancestors, readManifest } from '../agent/settings/find';
import { installedAt } from './installed';
import { findSetUp } from './set-up';

export interface Tool {
  name: string;
  /** Absent where package.json names it but it is not installed. */
  version: string | undefined;
}

export interface Runner extends Tool {
  name: (typeof RUNNERS)[number]['name'];
  /** Node's arguments that start it as the project's script does, without the test files. */
  command: string[];
  /** The file that switches the agent on for it. */
  setUpIn: string | undefined;
}

const RUNNERS = [
  { name: 'Mocha', module: 'mocha', files: /^\.mocharc/, line: /doublecast\/(mocha|register)/ },
  { name: 'Jest', module: 'jest', files: /^jest\..*config/, line: /withDoublecast\s*(<.*>)?\(/ },
  { name: 'Vitest', module: 'vitest', files: /^vite(st)?\..*config/, line: /\bdoublecast\(\)/ },
  { name: 'Jasmine', module: 'jasmine', files: /^jasmine\./, line: /doublecast\/(jasmine|register)/ },
  { name: 'node:test', module: undefined, files: /^node\.config\.json$/, line: /doublecast\/(node-test|register)/ },
] as const;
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

const SET_UP_OPTION = /(?<=\s)(-[cnr]|--(?:config|require|import|loader|node-option|helper))[= ]["']?([^\s"']+)/g;

function manifestOf(name: string, directory: string): { folder: string; version?: unknown; bin?: unknown } | undefined {
  const folder = installedAt(name, directory);
  if (folder === undefined || !existsSync(join(folder, 'package.json'))) return undefined;
  return { ...readManifest(join(folder, 'package.json')), folder };
}

export function toolNamed(name: string, directory: string): Tool {
  const manifest = manifestOf(name, directory);
  return { name, version: manifest && String(manifest.version) };
}

/** The runner's program, and the options of the project's script that bear on the set-up. */
function commandOf(module: string | undefined, scripts: string[], directory: string): string[] {
  const starts = module ? new RegExp(`(^|\\s)${module}(\\s|$)`) : USES_NODE_TEST;
  const commands = scripts.flatMap((script) => script.split(/[&|;]+/)).filter((command) => starts.test(command));
  const command = commands.find((text) => text.includes('doublecast')) ?? commands[0] ?? '';
  const options = [...command.slice(command.search(starts)).matchAll(SET_UP_OPTION)].flatMap(([, option, value]) =>
    option.startsWith('--') ? [`${option}=${value}`] : [option, value],
  );
  const manifest = module === undefined ? undefined : manifestOf(module, directory);
  const program = typeof manifest?.bin === 'string' ? manifest.bin : Object(manifest?.bin)[module ?? ''];
  return manifest && program ? [join(manifest.folder, program), ...options] : options;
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
    setUpIn: findSetUp(runner, [...folders, join(directory, 'spec/support')]),
    command: commandOf(runner.module, scripts, directory),
  }));
  const compilers = COMPILERS.filter((name) => declared.has(name)).map((name) => toolNamed(name, directory));
  return { runners, compilers };
}
