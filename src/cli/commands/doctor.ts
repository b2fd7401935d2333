import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { cacheDirectory } from '../../agent/cache';
import { hookNode } from '../../agent/hosts/node/install';
import { requireOnly } from '../../agent/hosts/node/providers';
import { ownManifest } from '../../agent/own-package';
import { findSettings, type Settings } from '../../agent/settings/find';
import { packageName } from '../../agent/settings/validate';
import { MisuseError } from '../../errors/errors';
import { type Command, EXIT } from '../command';
import { findToolchain, installedAt } from '../toolchain';
import { checkUp, DOCTOR_HELP, problems } from './doctor-messages';

function settingsOrProblem(cwd: string): Settings | MisuseError {
  try {
    return findSettings(cwd);
  } catch (error) {
    if (error instanceof MisuseError) return error;
    throw error;
  }
}

function isInstalled(name: string, cwd: string): boolean {
  // pnpm keeps the dependencies of dependencies out of the project's own node_modules.
  return [name, join('.pnpm/node_modules', name)].some((path) => installedAt(path, cwd) !== undefined);
}

export const doctor: Command = {
  operands: [],
  ...DOCTOR_HELP,
  run(_, terminal) {
    const cwd = realpathSync(terminal.cwd);
    const found = settingsOrProblem(cwd);
    const settings = found instanceof MisuseError ? { root: cwd, include: [], exclude: [] } : found;
    // The surest way to know which provider works is to install it.
    const { provider, passedOver } = hookNode(settings);
    const { runners, compilers } = findToolchain(cwd, settings.root);
    const named = settings.include.map(packageName).filter((name) => /^[\w@/.-]+$/.test(name));

    const missing = [
      found instanceof MisuseError && found.message,
      !existsSync(join(settings.root, 'package.json')) && problems.noManifest(cwd),
      provider === requireOnly && problems.noProvider,
      runners.length === 0 && problems.noRunner,
      ...[...runners, ...compilers].map(({ name, version }) => !version && problems.notInstalled(name)),
      ...runners.map(({ name, setUpIn }) => !setUpIn && problems.notSetUp(name)),
      ...named.map((name) => !isInstalled(name, cwd) && problems.includeNotInstalled(name)),
    ].filter((problem) => problem !== false);

    terminal.out(
      checkUp({
        version: ownManifest().version,
        provider: provider.name,
        passedOver,
        runners,
        compilers,
        settings: found instanceof MisuseError ? undefined : found,
        cache: cacheDirectory(settings.root),
        missing,
      }),
    );
    return missing.length === 0 ? EXIT.ok : EXIT.failed;
  },
};
