import Module from 'node:module';
import { isAbsolute } from 'node:path';
import { activity, internally } from '../../../base/activity';
import { apply } from '../../../base/builtins';
import type { Instrumenter } from './instrumenter';

type Compile = (this: unknown, source: string, filename: string, format?: string, ...rest: unknown[]) => unknown;
type Load = (this: unknown, ...args: unknown[]) => unknown;
const loader = Module as unknown as { _load: Load; prototype: { _compile: Compile } };

/** Called before a script that may be an ES module is compiled. What it returns is called afterwards. */
export type AroundEsModule = () => () => void;

/**
 * Instruments what `require` loads. Compilers hook the extensions or one module's `_compile`, and all end in the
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
    const outerInternal = activity.internal;
    askedInternally = outerInternal;
    activity.internal = true;
    try {
      return apply(load, this, args);
    } finally {
      activity.internal = outerInternal;
      askedInternally = outerAsked;
    }
  };

  loader.prototype._compile = function doublecastCompile(source, filename, format, ...rest) {
    const script = internally(() => {
      const plain = { name: filename, filename, source, format };
      const wanted = typeof source === 'string' && isAbsolute(filename ?? '') && instrumenter.wants(filename);
      return wanted ? instrumenter.instrument(plain) : plain;
    });
    const afterwards = script.format === 'commonjs' ? undefined : aroundEsModule?.();
    const outerAsked = askedInternally;
    const outerInternal = activity.internal;
    activity.internal = outerAsked ?? outerInternal;
    askedInternally = undefined;
    try {
      return apply(compile, this, [script.source, filename, script.format, ...rest]);
    } finally {
      activity.internal = outerInternal;
      askedInternally = outerAsked;
      afterwards?.();
    }
  };
}
