import { type Compiler, compilers, type Decorators } from './compilers';
import { instrumented, ownGlobal, run } from './load';
import { requireTool } from './toolchain';

type Agent = (code: string, map: string | object) => string;

/** The way from TypeScript to a module that has run, with the agent somewhere along it. */
export interface Pipeline extends Pick<Compiler, 'name' | 'hasPrivate'> {
  load(source: string, decorators: Decorators, agent: Agent, modules: Record<string, unknown>): Promise<any>;
}

function afterCompiler({ compile, ...traits }: Compiler): Pipeline {
  return {
    ...traits,
    async load(source, decorators, agent, modules) {
      const { code, map } = compile(source, decorators);
      return run(agent(code, map), modules);
    },
  };
}

async function runInVite(code: string, modules: Record<string, unknown>): Promise<object> {
  const exports = {};
  const locals = {
    globalThis: ownGlobal,
    __dc: ownGlobal.__dc,
    __vite_ssr_import__: (id: string) => modules[id] ?? { default: requireTool(id) },
    __vite_ssr_exportName__: (name: string, get: () => unknown) => Object.defineProperty(exports, name, { get }),
  };
  await (async () => {}).constructor(...Object.keys(locals), `'use strict';{${code}\n}`)(...Object.values(locals));
  return exports;
}

/** Vitest has the agent before the SSR transform. But in a file with `vi.mock`, imports are rewritten before it. */
function vite(target: string, agentComes: 'before' | 'after'): Pipeline {
  return {
    name: `Vite ${target}, with the agent ${agentComes} its SSR transform`,
    hasPrivate: true,
    async load(source, decorators, agent, modules) {
      const { transformWithOxc, moduleRunnerTransform } = requireTool('vite');
      const options = { target, decorator: { legacy: decorators === 'legacy' }, sourcemap: true, tsconfig: false };
      const { code, map } = await transformWithOxc(source, 'legacy.ts', options);
      const linked = await moduleRunnerTransform(
        agentComes === 'before' ? agent(code, map) : code,
        map,
        'legacy.ts',
        source,
      );
      return runInVite(agentComes === 'before' ? linked.code : agent(linked.code, linked.map), modules);
    },
  };
}

export const pipelines: Pipeline[] = [
  ...compilers.map(afterCompiler),
  ...['es2017', 'es2022'].flatMap((target) => [vite(target, 'before'), vite(target, 'after')]),
];

/** Runs the source, and gives its exports with the log of what it passed to `note`. */
export async function loadThrough(
  pipeline: Pipeline,
  source: string,
  { decorators = 'none' as Decorators, plain = false } = {},
) {
  const log: string[] = [];
  const note = (text: string) => {
    log.push(text);
    return text;
  };
  const agent: Agent = (code, sourceMap) => (plain ? code : instrumented(code, { sourceMap }).code);
  const exports = await pipeline.load(`import { note } from './note';\n${source}`, decorators, agent, {
    './note': { note },
  });
  return { exports, log };
}
