import { resolve } from 'node:path';
import { MisuseError } from '../../../src';
import { type ModuleHost, moduleHost, setModuleHost } from '../../../src/modules/registry/host';
import type { Compiler } from '../../agent/support/compilers';
import { instrumented, run, withAgent } from '../../agent/support/load';

let projects = 0;
let fileOf = (_specifier: string): string | undefined => undefined;

/** Makes the agent count as running for each test of the suite, with the newest `project` as all that it can resolve. */
export function withProjects(testFile: string): void {
  let before: ModuleHost;
  withAgent(testFile);
  beforeEach(() => {
    before = moduleHost();
    const host = {
      resolve: (id: string) => [fileOf(id) ?? []].flat(),
      kindOf: () => 'project',
      staticImports: () => [],
    };
    setModuleHost(host as unknown as ModuleHost);
  });
  afterEach(() => setModuleHost(before));
}

/** Instrumented modules in memory. It gives their `require`, which runs each once. */
export function project(sources: Record<string, string>, compiler?: Compiler, extension = compiler ? 'ts' : 'js') {
  const folder = resolve(`/project/${++projects}`);
  fileOf = (id) => (id in sources ? resolve(folder, `${id}.${extension}`) : undefined);
  const modules: Record<string, any> = {};
  for (const [id, source] of Object.entries(sources)) {
    const filename = fileOf(id);
    function load() {
      const { code, map } = compiler?.compile(source, 'legacy') ?? { code: source, map: undefined };
      const value = run(instrumented(code, { filename, sourceMap: map }).code, modules, filename);
      return Object.defineProperty(modules, id, { value })[id];
    }
    Object.defineProperty(modules, id, { get: load, configurable: true });
  }
  return (id: string): any => modules[id];
}

/** The message of the MisuseError that `work` throws. */
export function refusal(work: () => unknown): string {
  try {
    work();
  } catch (error) {
    if (error instanceof MisuseError) return error.message;
    throw error;
  }
  throw new Error('It was not refused.');
}
