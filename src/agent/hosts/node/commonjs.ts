import Module from 'node:module';
import { isAbsolute } from 'node:path';
import { activity, internally, setInternal } from '../../../base/activity';
import { apply } from '../../../base/builtins';
import { compiledCopy } from './compiled-copies';
import type { Instrumenter } from './instrumenter';
import { copies, refuseToRequire, routeRequire } from './route-requires';

type Compile = (this: unknown, source: string, filename: string, format?: string, ...rest: unknown[]) => unknown;
type Load = (this: unknown, specifier: string, parent: NodeJS.Module | undefined, ...rest: unknown[]) => unknown;
const loader = Module as unknown as { _load: Load; prototype: { _compile: Compile } };

/**
 * For a Node whose hooks do not see what a required ES module imports. It is called before a script that may be an ES
 * module is compiled, and what it returns is called afterwards.
 */
export type AroundEsModule = () => () => void;

/**
 * Instruments and routes what `require` loads. Compilers hook the extensions or one module's `_compile`, and all end in the
 * prototype's, so the agent sees their output whichever was registered first.
 */
export function hookRequire(instrumenter: Instrumenter, aroundEsModule?: AroundEsModule): void {
  const load = loader._load;
  const compile = loader.prototype._compile;
  // Whether doublecast's own code asked for the module being loaded, while Node is finding and reading it.
  let askedInternally: boolean | undefined;

  // Node and the compilers read through the public `fs`, which a test may have mocked.
  loader._load = function doublecastLoad(...args) {
    const outerAsked = askedInternally;
    const outerInternal = setInternal(true);
    askedInternally = outerInternal;
    try {
      const [specifier, parent] = args;
      // What doublecast or a compiler loads for its own work is never a mock or a copy.
      const destination = outerInternal ? undefined : routeRequire(specifier, parent);
      if (destination === undefined) return apply(load, this, args);
      if ('mock' in destination) return destination.mock.exports.value;
      const finish = copies.begin(destination, parent);
      try {
        return apply(load, this, args);
      } finally {
        finish();
      }
    } finally {
      setInternal(outerInternal);
      askedInternally = outerAsked;
    }
  };

  loader.prototype._compile = function doublecastCompile(source, filename, format, ...rest) {
    const script = internally(() => {
      const plain = { name: filename, filename, source, format };
      const wanted = typeof source === 'string' && isAbsolute(filename ?? '') && instrumenter.wants(filename);
      const result = wanted ? instrumenter.instrument(plain) : plain;
      if (wanted || copies.isLoading(filename)) refuseToRequire(result, aroundEsModule === undefined);
      return result;
    });
    const run = copies.isLoading(filename) ? internally(() => compiledCopy(script)) : undefined;
    const afterwards = run || script.format === 'commonjs' ? undefined : aroundEsModule?.();
    const outerAsked = askedInternally;
    const outerInternal = setInternal(outerAsked ?? activity.internal);
    askedInternally = undefined;
    try {
      if (run === undefined) return apply(compile, this, [script.source, filename, script.format, ...rest]);
      // Only Node can make the module's `require`, and gives it to whatever it compiles for the module.
      const require = apply(compile, this, ['return require', 'doublecast', 'commonjs']);
      const { exports, path } = this as NodeJS.Module;
      return apply(run, exports, [exports, require, this, filename, path]);
    } finally {
      setInternal(outerInternal);
      askedInternally = outerAsked;
      afterwards?.();
    }
  };
}
