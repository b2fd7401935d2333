import fs, { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { internally } from '../../../base/activity';
import { callSites } from '../../../base/call-sites';
import { noteUnrouted } from '../../../modules/registry/import-graph';
import type { AroundEsModule } from './commonjs';
import type { Instrumenter } from './instrumenter';

type Open = typeof fs.openSync;

function isCalledByEsLoader(callee: Open): boolean {
  return callSites(callee, 2)[1]?.getFileName() === 'node:internal/modules/esm/load';
}

/** Opens the null device, which has no size, so that `readFileSync` reads until it has been given all of `text`. */
function openText(open: Open, text: string): number {
  const descriptor = open((require('node:os') as typeof import('node:os')).devNull, 'r');
  const { readSync } = fs;
  let rest = Buffer.from(text);
  fs.readSync = ((_descriptor: number, buffer: Buffer, offset: number) => {
    const count = rest.copy(buffer, offset);
    rest = rest.subarray(count);
    if (count === 0) fs.readSync = readSync;
    return count;
  }) as typeof readSync;
  return descriptor;
}

/**
 * Without `module.registerHooks`, Node shows no hook the imports of an ES module that was loaded by `require`, which
 * is how Mocha loads specs. It opens them with `fs.openSync`, though. So, while such a `require` lasts, the loader
 * (and nobody else) reads the instrumented text from there.
 */
export function reachImportsOfRequiredModules(instrumenter: Instrumenter): AroundEsModule {
  const open = fs.openSync;

  function openInstrumented(url: URL): number | undefined {
    const filename = fileURLToPath(url);
    // CommonJS is read again by `require`, and instrumented there.
    if (!/\.m?js$/.test(filename) || !instrumenter.wants(filename)) return undefined;
    noteUnrouted(filename);
    const source = readFileSync(filename, 'utf8').replace(/^\uFEFF/, '');
    return openText(open, instrumenter.instrument({ name: url.href, filename, source, format: undefined }).source);
  }

  const openSync: Open = (path, ...rest) => {
    const isModule = path instanceof URL && internally(() => isCalledByEsLoader(openSync));
    return (isModule ? internally(() => openInstrumented(path)) : undefined) ?? open(path, ...rest);
  };

  return () => {
    if (fs.openSync !== open) return () => {};
    fs.openSync = openSync;
    return () => {
      if (fs.openSync === openSync) fs.openSync = open;
    };
  };
}
