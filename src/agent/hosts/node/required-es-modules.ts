import fs, { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { internally } from '../../../base/activity';
import { callSites } from '../../call-sites';
import type { AroundEsModule } from './commonjs';
import type { Instrumenter } from './instrumenter';

type Open = typeof fs.openSync;

function isCalledByEsLoader(callee: Open): boolean {
  return callSites(callee, 2)[1]?.getFileName() === 'node:internal/modules/esm/load';
}

/**
 * Without `module.registerHooks`, Node shows no hook the imports of an ES module that was loaded by `require`, which
 * is how Mocha loads specs. It opens them with `fs.openSync`, though. So, while such a `require` lasts, the loader
 * (and nobody else) is given a temporary file with the instrumented text.
 */
export function reachImportsOfRequiredModules(instrumenter: Instrumenter): AroundEsModule {
  const open = fs.openSync;
  let folder: string | undefined;
  let files = 0;

  function standIn(url: URL): string | undefined {
    const filename = fileURLToPath(url);
    // CommonJS is read again by `require`, and instrumented there.
    if (!/\.m?js$/.test(filename) || !instrumenter.wants(filename)) return undefined;
    const source = readFileSync(filename, 'utf8').replace(/^\uFEFF/, '');
    const script = instrumenter.instrument({ name: url.href, filename, source, format: undefined });
    folder ??= mkdtempSync(join((require('node:os') as typeof import('node:os')).tmpdir(), 'doublecast-'));
    const file = join(folder, String(files++));
    writeFileSync(file, script.source);
    return file;
  }

  const openSync: Open = (path, ...rest) => {
    const redirect = (): string | undefined =>
      path instanceof URL && isCalledByEsLoader(openSync) ? standIn(path) : undefined;
    return open(internally(redirect) ?? path, ...rest);
  };

  return () => {
    if (fs.openSync !== open) return () => {};
    fs.openSync = openSync;
    return () => {
      if (fs.openSync === openSync) fs.openSync = open;
      internally(() => folder && rmSync(folder, { recursive: true, force: true }));
      folder = undefined;
    };
  };
}
