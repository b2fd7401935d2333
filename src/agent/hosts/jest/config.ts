import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { callSites } from '../../../base/call-sites';
import { jestConfigNotAnObject, presetNotFound } from '../../messages';
import { entryPath, isOwnFile } from '../../own-package';
import { findSettings, type Settings } from '../../settings/find';
import { letAgentThrough } from './ignore-patterns';

type Transform = Record<string, string | [string, unknown]>;

/** The part of Jest's configuration that the agent reads or changes. */
export interface JestConfig {
  rootDir?: string;
  preset?: string | null;
  projects?: (string | JestConfig)[];
  setupFiles?: string[];
  setupFilesAfterEnv?: string[];
  transform?: Transform;
  transformIgnorePatterns?: string[];
  unmockedModulePathPatterns?: string[];
}

/** What the transformer is configured with. */
export interface AgentOptions {
  settings: Settings;
  rootDir: string;
  transform: Transform;
}

// Jest picks its own babel-jest for the first pattern that matches "a.js". This one needs a folder, so it does not.
const ALL_BUT_JSON = '[\\\\/](?!.*\\.json$)';
// `automock` must leave these real. Jest then does the same for the packages that they load.
const OWN_FILES = `${dirname(entryPath('jest'))
  .replaceAll('\\', '/')
  .replace(/[^\w/]/g, '.')}/`;
const DEFAULT_TRANSFORM: Transform = { '\\.[jt]sx?$': 'babel-jest' };

/** Jest takes paths from the folder of the configuration file, which is the outermost of the user's on the stack. */
function configDirectory(): string {
  const files = callSites(configDirectory, 100)
    .map((site) => site.getFileName() ?? '')
    .map((name) => (name.startsWith('file:') ? fileURLToPath(name) : name))
    .filter((file) => isAbsolute(file) && !isOwnFile(file) && !/[\\/]node_modules[\\/]/.test(file));
  const file = files.findLast((name) => /jest[^\\/]*config[^\\/]*$/.test(name)) ?? files[0];
  return file === undefined ? process.cwd() : dirname(file);
}

export function fromRoot(rootDir: string, path: string): string {
  return path.replace(/^<rootDir>/, () => `${rootDir}/`);
}

function loadPreset(preset: string, rootDir: string): JestConfig {
  const load = createRequire(join(rootDir, 'jest.config.js'));
  const name = fromRoot(rootDir, preset);
  const stems = name.startsWith('.') || isAbsolute(name) ? [`${name}/jest-preset`, name] : [`${name}/jest-preset`];
  for (const candidate of stems.flatMap((stem) => ['', '.cjs', '.mjs'].map((extension) => stem + extension))) {
    let file: string;
    try {
      file = load.resolve(candidate);
    } catch {
      continue;
    }
    const loaded = load(file);
    return loaded.default ?? loaded;
  }
  throw presetNotFound(preset, rootDir);
}

function addToProject(config: JestConfig, directory: string, finish: Finish): JestConfig {
  if (typeof config !== 'object' || config === null || Array.isArray(config)) throw jestConfigNotAnObject(config);
  const rootDir = resolve(directory, fromRoot(directory, config.rootDir ?? '.'));
  const settings = findSettings(rootDir);
  const preset = config.preset ? loadPreset(config.preset, rootDir) : {};
  const { [ALL_BUT_JSON]: _, ...own } = config.transform ?? (preset.transform ? {} : DEFAULT_TRANSFORM);
  const options: AgentOptions = { settings, rootDir, transform: { ...preset.transform, ...own } };
  const ignored = config.transformIgnorePatterns ?? preset.transformIgnorePatterns;
  const unmocked = config.unmockedModulePathPatterns ?? preset.unmockedModulePathPatterns;
  const projects = config.projects?.map((project) =>
    typeof project === 'string' ? project : addToProject(project, rootDir, finish),
  );
  return finish({
    ...config,
    ...(projects && { projects }),
    // The user's entries stay, so that Jest resolves and checks them. The agent's comes first and calls them.
    transform: { [ALL_BUT_JSON]: [entryPath('jest-transformer'), options], ...own },
    transformIgnorePatterns: letAgentThrough(ignored, settings.include),
    unmockedModulePathPatterns: [...new Set([OWN_FILES, ...(unmocked ?? [])])],
    setupFiles: [...new Set([entryPath('jest-agent'), ...(config.setupFiles ?? [])])],
  });
}

/** Makes further changes to the configuration of each project. */
type Finish = (project: JestConfig) => JestConfig;

/** Adds the agent to a Jest configuration: an object, a promise of one, or a function that gives either. */
export function addAgentToJest<Config extends object>(config: Config, finish: Finish = (project) => project): Config {
  const directory = configDirectory();
  function add(value: unknown): unknown {
    if (typeof value === 'function') return (...args: unknown[]) => add(value(...args));
    if (value instanceof Promise) return value.then(add);
    return addToProject(value as JestConfig, directory, finish);
  }
  return add(config) as Config;
}
