import { asUser, entryPoint } from '../../base/activity';
import { captureLocation } from '../../base/location';
import { expectArgument, expectOptions, type OptionRule } from '../../errors/arguments';
import { requireAgent } from '../../replace/require-agent';
import type { HeldStatement } from '../../replace/runtime/top-level';
import { callingFile } from '../registry/host';
import { findModules } from './find-module';
import * as report from './messages';
import { placeStub } from './stubs';

export interface ModuleInitializerOptions {
  /** Holds back only the statements that make one of these calls, written as in the module: `['main', 'app.listen']`. */
  only?: readonly string[];
}

const aSpecifier: OptionRule = {
  wanted: "the module's specifier, since by the time the module itself can be passed it has run",
  accepts: (value) => typeof value === 'string' && value !== '',
};

const callNames: OptionRule = {
  wanted: "a list of one or more names of functions, such as ['main', 'app.listen']",
  accepts: (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((name) => typeof name === 'string' && /^[^\s()]+$/.test(name)),
};

/**
 * Holds back the top-level statements of a module that only act, such as `main()` or `app.listen(3000)`. Declarations,
 * assignments, imports and exports still run. At the top level of a test file and with literal arguments, it takes effect
 * before that file's imports; anywhere else, for what loads until the scope ends. It needs the agent.
 *
 * @throws MisuseError at the end of the scope, if it held nothing back.
 * @example
 * import { app } from './server';
 * stubModuleInitializer('./server', { only: ['app.listen'] });
 */
export const stubModuleInitializer: (specifier: string, options?: ModuleInitializerOptions) => void = entryPoint(
  function stubModuleInitializer(specifier: string, options?: ModuleInitializerOptions): void {
    expectArgument('stubModuleInitializer()', specifier, aSpecifier, "stubModuleInitializer('./server')");
    const { only } = expectOptions('stubModuleInitializer()', options, { only: callNames });
    requireAgent(`stubModuleInitializer('${specifier}')`);
    placeStub({ from: callingFile(), specifier, only: only && [...only] }, captureLocation());
  },
);

/**
 * Runs what `stubModuleInitializer` held back, once and in its order, so that it meets the mocks that are in place now.
 *
 * @param module What importing or requiring the module gave; or its specifier, for the copy that loaded last.
 * @returns A promise, if one of the statements awaits.
 * @example
 * mockStatic(connect);
 * await runModuleInitializer(server);
 * verify(connect)();
 */
export const runModuleInitializer: (module: object | string) => Promise<void> | undefined = entryPoint(
  function runModuleInitializer(module: object | string): Promise<void> | undefined {
    requireAgent('runModuleInitializer()');
    const modules = findModules('runModuleInitializer', module);
    if (modules.every(({ held }) => held === undefined)) throw report.nothingHeld(modules[0].file);
    // An imported module runs before its importer.
    const statements = modules.reverse().flatMap(({ held }) => held?.splice(0) ?? []);
    if (statements.length === 0) throw report.alreadyRun(modules[0].file);
    if (statements.some(({ awaits }) => awaits)) return asUser(() => runAwaiting(statements));
    for (const { run } of statements) asUser(run);
    return undefined;
  },
);

async function runAwaiting(statements: readonly HeldStatement[]): Promise<void> {
  for (const { run, awaits } of statements) {
    if (awaits) await run();
    else run();
  }
}
