import { createRequire } from 'node:module';
import { join } from 'node:path';
import { mapOf } from '../../source-maps';
import type { Output, TransformOptions } from './protocol';

/**
 * Adds Jest's coverage counters. Left to Jest they would come after the agent, and count its insertions too.
 * It takes Babel and the plugin from the running Jest.
 */
export function addCounters(compiled: Output, filename: string, { config }: TransformOptions): Output {
  const jest = Object.keys(require.cache).find((path) => /@jest[\\/]transform[\\/]build[\\/]index\.js$/.test(path));
  const load = createRequire(jest ?? join(config.rootDir, 'jest.config.js'));
  const map = compiled.map || mapOf(compiled.code, filename);
  const inputSourceMap = typeof map === 'string' ? JSON.parse(map) : map;
  const everyFile = { cwd: config.rootDir, exclude: [], extension: false };
  return load('@babel/core').transformSync(compiled.code, {
    filename,
    babelrc: false,
    configFile: false,
    compact: false,
    auxiliaryCommentBefore: ' istanbul ignore next ',
    sourceMaps: 'both',
    inputSourceMap: inputSourceMap ?? false,
    plugins: [[load.resolve('babel-plugin-istanbul'), { ...everyFile, inputSourceMap, useInlineSourceMaps: false }]],
  });
}
