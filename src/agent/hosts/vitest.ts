import { isAbsolute, normalize, resolve } from 'node:path';
import { installRuntime } from '../../replace/runtime/install';
import { instrumentScript } from '../instrument-script';
import { includeInVmPool, rejectedFile } from '../messages';
import { entryPath } from '../own-package';
import { findSettings } from '../settings/find';
import { selection, type Verdict } from '../settings/selection';
import { warnOnce } from '../warn';
import { hookNode } from './node/install';

/** The part of Vite's configuration that the plugin reads or changes. Vite's own types are not a dependency. */
interface ViteConfig {
  root?: string;
  test?: { root?: string; setupFiles?: string | string[]; env?: Record<string, string | undefined> };
}

/** A Vite plugin. */
export interface VitestPlugin {
  name: string;
}

// Style sheets and data reach a late plugin as JavaScript too, but have nothing to mock.
const NOT_CODE = /\.(json5?|css|less|s[ac]ss|styl|stylus|p?css|postcss|html|svg|png|jpe?g|gif|webp|wasm)$/;

/** Vitest runs set-up files through Vite, which takes ES modules best. */
export function vitestSetUpFile(entry: string): string {
  return entryPath(entry).replace(/\.js$/, '.mjs');
}

/** The plugin that carries the agent into Vitest. `setupFiles` run after the agent's and before the user's. */
export function vitestPlugin(setupFiles: string[] = []): VitestPlugin {
  let verdict: ((filename: string) => Verdict) | undefined;

  const plugin = {
    name: 'doublecast',
    enforce: 'post',
    // The same configuration often builds the application too.
    apply: (_: unknown, { command, mode }: { command: string; mode: string }) =>
      command === 'serve' && (mode === 'test' || process.env.VITEST !== undefined),
    config(config: ViteConfig): void {
      config.test ??= {};
      const { test } = config;
      const settings = findSettings(resolve(test.root ?? config.root ?? '.'));
      verdict = selection(settings);
      test.setupFiles = [...new Set([vitestSetUpFile('vitest-agent'), ...setupFiles, test.setupFiles ?? []].flat())];
      test.env = { ...test.env, DOUBLECAST_ROOT: settings.root };
    },
    transform: {
      // After `vi.mock` is hoisted and the coverage counters are in, so that neither sees the agent's insertions.
      order: 'post',
      handler(this: { getCombinedSourcemap(): object }, code: string, id: string) {
        const filename = normalize(id.replace(/\?.*/, ''));
        if (!isAbsolute(filename) || NOT_CODE.test(filename) || verdict?.(filename) !== 'instrumented') return null;
        const result = instrumentScript(code, { filename, sourceMap: () => this.getCombinedSourcemap() });
        if (result.ok) return { code: result.code, map: result.ownMap() };
        warnOnce(rejectedFile(filename, result.reason));
        return null;
      },
    },
  };
  return plugin;
}

/** In a worker. Vitest leaves dependencies, and whatever is loaded by `require`, to Node. */
export function installAgentInVitestWorker(): void {
  const settings = findSettings(process.env.DOUBLECAST_ROOT ?? process.cwd());
  const isInVmContext = !(process instanceof Object);
  if (isInVmContext) {
    // These pools load such files themselves, past every hook.
    if (settings.include.length > 0) throw includeInVmPool(settings.include);
    installRuntime();
    return;
  }
  hookNode(settings);
}
