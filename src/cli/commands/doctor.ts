import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { hookNode } from '../../agent/hosts/node/install';
import { requireOnly } from '../../agent/hosts/node/providers';
import { ownManifest } from '../../agent/own-package';
import { cacheDirectory } from '../../agent/settings/cache';
import { findSettings, type Settings } from '../../agent/settings/find';
import { packageName } from '../../agent/settings/validate';
import { MisuseError } from '../../errors/errors';
import { type Command, EXIT } from '../command';
import { isInstalledAtAll } from '../installed';
import { findToolchain, type Tool, toolNamed } from '../toolchain';
import { failureOfTrial } from '../trial';
import { checkUp, DOCTOR_HELP, problems } from './doctor-messages';

function settingsOrProblem(cwd: string): Settings | MisuseError {
  try {
    return findSettings(cwd);
  } catch (error) {
    if (error instanceof MisuseError) return error;
    throw error;
  }
}

/** TypeScript 7 is no longer a JavaScript library, which these need. */
function withoutCompilerApi(compilers: Tool[], cwd: string): string[] {
  const typescript = toolNamed('typescript', cwd).version ?? '0';
  const needing = compilers.filter(({ name }) => name === 'ts-node' || name === 'ts-jest');
  return Number.parseInt(typescript, 10) >= 7
    ? needing.map(({ name }) => problems.needsCompilerApi(name, typescript))
    : [];
}

export const doctor: Command = {
  operands: [],
  choices: { trial: ['run', 'skip'] },
  ...DOCTOR_HELP,
  run(_, terminal, { trial }) {
    const cwd = realpathSync(terminal.cwd);
    const found = settingsOrProblem(cwd);
    const settings = found instanceof MisuseError ? { root: cwd, include: [], exclude: [] } : found;
    // The surest way to know which provider works is to install it.
    const { provider, passedOver } = hookNode(settings);
    const { runners: declared, compilers } = findToolchain(cwd, settings.root);
    const runners = declared.map((runner) => {
      const isTried = trial === 'run' && runner.version !== undefined && !(found instanceof MisuseError);
      const failure = isTried ? failureOfTrial(runner, cwd) : undefined;
      return { ...runner, failure, works: isTried && failure === undefined };
    });
    const named = settings.include.map(packageName).filter((name) => /^[\w@/.-]+$/.test(name));

    const missing = [
      found instanceof MisuseError && found.message,
      !existsSync(join(settings.root, 'package.json')) && problems.noManifest(cwd),
      provider === requireOnly && problems.noProvider,
      runners.length === 0 && problems.noRunner,
      ...[...runners, ...compilers].map(({ name, version }) => !version && problems.notInstalled(name)),
      ...withoutCompilerApi(compilers, cwd),
      ...runners.map(({ name, setUpIn, works }) => !setUpIn && !works && problems.notSetUp(name)),
      ...runners.map(
        ({ name, setUpIn, failure }) => !!setUpIn && failure !== undefined && problems.failed(name, failure),
      ),
      ...named.map((name) => !isInstalledAtAll(name, cwd) && problems.includeNotInstalled(name)),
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
