// The agent in Vite. It instruments what Vite serves, to Node or to a browser, and knows no runner.
import { isAbsolute, normalize } from 'node:path';
import { instrumentScript } from '../../instrument-script';
import { rejectedFile } from '../../messages';
import type { FileStatus } from '../../settings/selection';
import { warnOnce } from '../../warn';
import { hasSpecifiersToResolve, type PluginContext, resolvedSpecifiersComment } from './resolved-specifiers';

// Style sheets and data reach a late plugin as JavaScript too, but have nothing to mock.
const NOT_CODE = /\.(json5?|css|less|s[ac]ss|styl|stylus|p?css|postcss|html|svg|png|jpe?g|gif|webp|wasm)$/;

/** The file behind one of Vite's module ids. */
export function fileOf(id: string): string {
  return normalize(id.replace(/\?.*/, ''));
}

/** A plugin's `transform` hook. */
export function viteTransform(verdict: (filename: string) => FileStatus | undefined) {
  return {
    // After `vi.mock` is hoisted and the coverage counters are in, so that neither sees the agent's insertions.
    order: 'post',
    handler(this: PluginContext & { getCombinedSourcemap(): object }, code: string, id: string) {
      const filename = fileOf(id);
      if (!isAbsolute(filename) || NOT_CODE.test(filename) || verdict(filename) !== 'instrumented') return null;
      const result = instrumentScript(code, { filename, sourceMap: () => this.getCombinedSourcemap() });
      if (!result.ok) {
        warnOnce(rejectedFile(filename, result.reason));
        return null;
      }
      const output = (comment = '') => ({ code: result.code + comment, map: result.ownMap() });
      return hasSpecifiersToResolve(code) ? resolvedSpecifiersComment(code, id, this).then(output) : output();
    },
  };
}
