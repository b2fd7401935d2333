import { isMainThread, parentPort } from 'node:worker_threads';
import { hasHoistingSpecifier } from '../../../modules/registry/hoisted-mocks';
import { setModuleHost } from '../../../modules/registry/host';
import { setTestFile } from '../../../modules/registry/test-file';
import { installRuntime } from '../../../replace/runtime/install';
import { esModulesOutOfReach, startedTooLate } from '../../messages';
import { findSettings, type Settings } from '../../settings/find';
import { selection } from '../../settings/selection';
import { warnOnce } from '../../warn';
import { acceptHoistedMocks } from '../modules/hoisting';
import { hookRequire } from './commonjs';
import { correctCoverage } from './coverage';
import { rememberEsModule } from './es-module-sources';
import { rememberInsertions } from './insertions';
import { createInstrumenter, type Notice } from './instrumenter';
import { loadedEarlier } from './loaded-earlier';
import { nodeModuleHost, resolveRequire } from './module-host';
import { type Choice, installFirst, inThread, offThread, requireOnly } from './providers';
import { needResolveHook } from './resolve-hook';
import { correctStackTraces } from './stack-traces';

function notify(notice: Notice): void {
  if ('warning' in notice) warnOnce(notice.warning);
  else if ('script' in notice) rememberInsertions(notice.script, notice.insertions);
  else {
    rememberEsModule(notice.esModule, notice.source);
    if (hasHoistingSpecifier(notice.source)) needResolveHook();
  }
}

let choice: Choice | undefined;

/** Hooks this thread's loaders, once, with the first provider that works. */
export function hookNode(settings: Settings): Choice {
  if (choice) return choice;
  installRuntime();
  const instrumenter = createInstrumenter(settings, notify, true);
  setModuleHost(nodeModuleHost(settings.root));
  acceptHoistedMocks();
  choice = installFirst([inThread, offThread], { settings, instrumenter, notify });
  hookRequire(instrumenter, choice.aroundEsModule);
  correctStackTraces();
  correctCoverage();
  return choice;
}

/** Switches the agent on for whatever Node loads from now on. A second call does nothing. */
export function installAgent(): void {
  // Node runs `--require` on its loader thread too, where no test does.
  const isLoaderThread = !isMainThread && parentPort === null;
  if (choice || isLoaderThread) return;
  const settings = findSettings(process.cwd());
  const verdict = selection(settings);
  const missed = loadedEarlier(
    Object.values(require.cache) as NodeJS.Module[],
    (file) => verdict(file) === 'instrumented',
  );
  if (missed.length > 0) warnOnce(startedTooLate(missed));
  // Under node:test each test file is the main script of a process. Mocha's adapter says which file it is at.
  const [main] = process.argv[1] ? resolveRequire(process.argv[1], __filename) : [];
  if (main !== undefined && verdict(main) !== 'dependency') setTestFile(main);
  const { provider, passedOver } = hookNode(settings);
  if (provider === requireOnly)
    warnOnce(esModulesOutOfReach(passedOver.map(({ name, reason }) => `${name}: ${reason}`)));
}
