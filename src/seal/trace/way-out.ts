// Names the import through which an effect left the project.
import { nodeModule } from '../../base/builtins';
import type { Frame } from './frames';
import { isTestLibrary } from './tooling';

const BUILT_IN =
  /^node:(?:internal\/(?:deps\/)?)?_?((?:fs|dns)\/promises|fs|dns|https|http2|http|tls|net|dgram|child_process|undici)/;

/** What the package.json nearest to `file` depends on. */
function dependenciesOf(file: string): string[] {
  const folder = file.slice(0, Math.max(0, file.lastIndexOf('/')));
  try {
    const { readFileSync } = nodeModule('node:fs') as typeof import('node:fs');
    const { dependencies, devDependencies } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    return Object.keys({ ...dependencies, ...devDependencies });
  } catch {
    return folder === '' ? [] : dependenciesOf(folder);
  }
}

/** `called` are the frames between `caller`, which is the project's, and the effect, innermost first. */
export function wayOut(called: readonly Frame[], caller: Frame | undefined): string | undefined {
  const packages = called.filter((frame) => frame.owner === 'package' && !isTestLibrary(frame));
  const names = packages.map(({ packageName }) => packageName);
  if (names.length > 0) {
    // The project imports pg, but the `query` that it calls is defined in pg-pool.
    const dependencies = caller ? dependenciesOf(caller.file) : [];
    return names.findLast((name) => dependencies.includes(name)) ?? names.at(-1);
  }
  const builtIn = called.map(({ file }) => BUILT_IN.exec(file)?.[1]).findLast(Boolean);
  return builtIn === 'undici' ? 'fetch' : builtIn && `node:${builtIn}`;
}
