import { asUser, entryPoint, internally } from '../base/activity';
import { type AnyClass, getPrototypeOf, isObject } from '../base/builtins';
import { captureLocation } from '../base/location';
import { requireAgent } from '../replace/require-agent';
import { concerns, forgetStubs, hold } from '../replace/runtime/initializers';
import { type HeldInitializer, state } from '../replace/runtime/state';
import * as report from './static-initializer-messages';

export interface StaticInitializerOptions {
  /** Picks one of several classes of the same name: the end of its file's path, a folder or a package name. */
  file?: string;
}

/**
 * Keeps the static blocks and computed static fields of a class from running when it loads. At the top level of a test
 * file and with literal arguments, it takes effect before that file's imports.
 *
 * @example
 * import { Trouble } from './legacy';
 * stubStaticInitializer('Trouble');
 */
export const stubStaticInitializer: (className: string, options?: StaticInitializerOptions) => void = entryPoint(
  function stubStaticInitializer(className: string, options: StaticInitializerOptions = {}): void {
    if (typeof className !== 'string' || !/^\S+$/.test(className)) throw report.notAClassName();
    if (!areValid(options)) throw report.badInitializerOptions(className);
    requireAgent(`stubStaticInitializer('${className}')`);

    const wanted = { className, file: options.file };
    const late = [...state.initializerSites.values()].find((site) => site.initialized && concerns(wanted, site));
    const stub = hold(className, options.file);
    if (late === undefined) {
      stub.location ??= captureLocation();
      return;
    }
    if (stub.location === undefined) forgetStubs((other) => other === stub);
    throw report.alreadyInitialized(wanted, late);
  },
);

function areValid(options: StaticInitializerOptions): boolean {
  if (!isObject(options) || Object.keys(options).some((key) => key !== 'file')) return false;
  return options.file === undefined || (typeof options.file === 'string' && options.file !== '');
}

/**
 * Runs what `stubStaticInitializer` held back, in its order, so that it meets the mocks that are in place now.
 *
 * @example
 * mockStatic(loadLibrary);
 * runStaticInitializer(Trouble);
 * verify(loadLibrary)('pump');
 */
export const runStaticInitializer: (Class: AnyClass) => void = entryPoint(function runStaticInitializer(
  Class: AnyClass,
): void {
  if (typeof Class !== 'function') throw report.notAClass();
  requireAgent(`runStaticInitializer(${Class.name})`);
  const held = heldInitializerOf(Class.prototype);
  if (held === undefined) throw report.nothingHeld(Class.name);
  if (held.steps.length === 0) throw report.alreadyRun(Class.name);
  held.site.initialized = true;
  for (const step of held.steps.splice(0)) asUser(step);
});

/** A class decorator may have put a subclass in the place of the class. */
function heldInitializerOf(prototype: unknown): HeldInitializer | undefined {
  if (!isObject(prototype)) return undefined;
  return state.heldInitializers.get(prototype) ?? heldInitializerOf(getPrototypeOf(prototype));
}

/** Throws for the stubs that no loaded class has matched, and forgets those. For the end of a run or of a test file. */
export function checkStaticInitializers(): void {
  internally(() => {
    const unmatched = forgetStubs((stub) => !stub.matched);
    // Without a location only the hoisted call ran: the file failed to load, and that is the error to see.
    const written = unmatched.filter((stub) => stub.location !== undefined);
    if (written.length > 0) throw report.unmatchedStubs(written, [...state.initializerSites.values()]);
  });
}
