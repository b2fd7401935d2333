import { createRequire } from 'node:module';
import { join } from 'node:path';
import { lockedModules, repository } from '../../e2e/support/project';

let modules: string | undefined;

/** Loads Babel, swc or Vite. They are too heavy for the ordinary install, so the first use installs them. */
export function requireTool(id: string): any {
  modules ??= lockedModules(join(repository, 'test/e2e/toolchains/compilers'));
  return createRequire(modules)(id);
}
