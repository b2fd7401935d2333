import { hash } from 'node:crypto';
import { instrumentScript } from '../../instrument-script';
import { rejectedFile, transformerGaveNoCode, transformerNotSynchronous } from '../../messages';
import { buildId } from '../../own-package';
import { selection } from '../../settings/selection';
import { mapComment, withInlineMap } from '../../source-maps';
import { stripTypes } from '../../strip-types';
import { warnOnce } from '../../warn';
import { type Compiler, compilerFinder } from './compilers';
import type { AgentOptions } from './config';
import { addCounters } from './coverage';
import type { Output, Transformer, TransformOptions } from './protocol';
import { shareRuntimeWithTests } from './share-runtime';

function cacheKey(source: string, filename: string, options: TransformOptions, compilerKey?: string): string {
  const { configString, instrument, supportsStaticESM } = options;
  const parts = [buildId(), process.version, configString, instrument, supportsStaticESM, filename, compilerKey];
  return hash('sha1', [...parts, source].join('\0'), 'hex');
}

/** What Jest runs for a file that no transformer claims. */
function uncompiled(source: string, filename: string): Output {
  return { code: (/\.[cm]?ts$/.test(filename) ? stripTypes(source, filename) : undefined) ?? source };
}

/** A Jest transformer that runs the user's own, then the coverage counters, then the agent. */
export async function createTransformer(agent: AgentOptions): Promise<Required<Transformer>> {
  shareRuntimeWithTests(agent.settings.root);
  const compilerFor = await compilerFinder(agent);
  const verdict = selection(agent.settings);

  function finish(compiled: Output, filename: string, options: TransformOptions, compiler?: Compiler): Output {
    if (compiler && typeof compiled?.code !== 'string') throw transformerGaveNoCode(compiler.path, filename);
    const needsCounters = options.instrument && !compiler?.transformer.canInstrument;
    const counted = needsCounters ? addCounters(compiled, filename, options) : compiled;
    const isScript = compiler !== undefined || /\.[cm]?[jt]sx?$/.test(filename);
    if (!isScript || verdict(filename) !== 'instrumented') return counted;

    const format = options.supportsStaticESM ? 'module' : undefined;
    const result = instrumentScript(counted.code, { filename, format, sourceMap: () => counted.map });
    if (!result.ok) {
      warnOnce(rejectedFile(filename, result.reason));
      return counted;
    }
    const map = result.map();
    // A map comment would make V8's coverage lose the range of the script itself, which a plain file has.
    return { code: counted.map || mapComment(counted.code) ? withInlineMap(result.code, map) : result.code, map };
  }

  const transformer: Required<Transformer> = {
    canInstrument: true,
    getCacheKey(source, filename, options) {
      const compiler = compilerFor(filename, options);
      return cacheKey(
        source,
        filename,
        options,
        compiler?.transformer.getCacheKey?.(source, filename, compiler.options),
      );
    },
    async getCacheKeyAsync(source, filename, options) {
      const compiler = compilerFor(filename, options);
      if (!compiler?.transformer.getCacheKeyAsync) return transformer.getCacheKey(source, filename, options);
      const key = await compiler.transformer.getCacheKeyAsync(source, filename, compiler.options);
      return cacheKey(source, filename, options, key);
    },
    process(source, filename, options) {
      const compiler = compilerFor(filename, options);
      if (compiler === undefined) return finish(uncompiled(source, filename), filename, options);
      if (!compiler.transformer.process) throw transformerNotSynchronous(compiler.path, filename);
      return finish(compiler.transformer.process(source, filename, compiler.options), filename, options, compiler);
    },
    async processAsync(source, filename, options) {
      const compiler = compilerFor(filename, options);
      if (!compiler?.transformer.processAsync) return transformer.process(source, filename, options);
      const compiled = await compiler.transformer.processAsync(source, filename, compiler.options);
      return finish(compiled, filename, options, compiler);
    },
  };
  return transformer;
}
