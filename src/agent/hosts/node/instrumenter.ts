import { isInstrumented } from '../../../replace/runtime/marks';
import { instrumentScript } from '../../instrument-script';
import { rejectedFile } from '../../messages';
import { cacheDirectory, cached } from '../../settings/cache';
import type { Settings } from '../../settings/find';
import { selection } from '../../settings/selection';
import { stripTypes } from '../../strip-types';
import { Lines } from '../../transform/syntax/lines';
import { hasModuleSyntax } from '../modules/export-names';
import type { Insertions } from './insertions';

/** A file on its way into Node. */
export interface Script {
  /** What the engine will call it: a path or a URL. */
  name: string;
  filename: string;
  source: string;
  /** Node's word for it: 'module', 'commonjs', either with '-typescript', 'typescript', or none yet. */
  format: string | undefined;
}

/** What the thread that runs the script must be told. */
export type Notice =
  { script: string; insertions: string } | { esModule: string; source: string } | { warning: string };

export interface Instrumenter {
  wants(filename: string): boolean;
  /** The script as Node should run it. It is the same object if nothing changed. */
  instrument(script: Script): Script;
}

// The cache holds an outcome as one string: a character for its kind, a line of detail, and the code.
const COMMONJS = 'c';
const ES_MODULE = 'm';
const REJECTED = '-';
const LEFT_TO_NODE = '=';

function javaScriptFormat(format: string | undefined): 'module' | 'commonjs' | undefined {
  return /^(module|commonjs)/.exec(format ?? '')?.[0] as 'module' | 'commonjs' | undefined;
}

function withPositions(triples: number[], source: string): Insertions {
  const lines = new Lines(source);
  return Array.from({ length: triples.length / 3 }, (_, row) => {
    const [at, length, frame] = triples.slice(row * 3, row * 3 + 3);
    const line = lines.lineOf(frame);
    return [at, length, line + 1, frame - lines.startOf(line) + 1];
  });
}

function outcomeOf({ source, filename, format }: Script, hooksInstalled: boolean): string {
  const javaScript = format?.endsWith('typescript') ? stripTypes(source, filename) : source;
  if (javaScript === undefined) return `${LEFT_TO_NODE}\n`;
  const result = instrumentScript(javaScript, { filename, format: javaScriptFormat(format), hooksInstalled });
  if (!result.ok) return `${REJECTED}${JSON.stringify(result.reason)}\n`;
  const isModule =
    javaScriptFormat(format) === 'module' || (!format?.startsWith('commonjs') && hasModuleSyntax(javaScript));
  return `${isModule ? ES_MODULE : COMMONJS}${JSON.stringify(withPositions(result.insertions(), javaScript))}\n${result.code}`;
}

/** `hooksInstalled` promises that every script will run in a thread that has the runtime. */
export function createInstrumenter(
  settings: Settings,
  notify: (notice: Notice) => void,
  hooksInstalled = false,
): Instrumenter {
  const verdict = selection(settings);
  const directory = cacheDirectory(settings.root);
  const { typescript } = process.features as { typescript?: unknown };
  // The parser is loaded on the first miss, through these same hooks.
  let busy = false;
  // Saves `loadFresh` a visit to the disk for each module. It keeps only files that have come twice.
  const repeated = new Map<string, { source: string; outcome: string } | undefined>();

  function lookUp(script: Script): string {
    const stripper = script.format?.endsWith('typescript') ? `${process.version} ${typescript}` : '';
    busy = true;
    try {
      const name = `${script.filename} ${script.format} ${hooksInstalled} ${stripper}`;
      const known = repeated.get(name);
      if (known?.source === script.source) return known.outcome;
      const outcome = cached(directory, name, script.source, () => outcomeOf(script, hooksInstalled));
      repeated.set(name, repeated.has(name) ? { source: script.source, outcome } : undefined);
      return outcome;
    } finally {
      busy = false;
    }
  }

  return {
    wants: (filename) => !busy && verdict(filename) === 'instrumented',
    instrument(script) {
      if (isInstrumented(script.source)) return script;
      const outcome = lookUp(script);
      const lineEnd = outcome.indexOf('\n');
      const detail = outcome.slice(1, lineEnd);
      if (outcome[0] === REJECTED) notify({ warning: rejectedFile(script.filename, JSON.parse(detail)) });
      if (outcome[0] !== COMMONJS && outcome[0] !== ES_MODULE) return script;
      notify({ script: script.name, insertions: detail });
      const [source, format] = [outcome.slice(lineEnd + 1), javaScriptFormat(script.format)];
      if (outcome[0] === ES_MODULE) notify({ esModule: script.filename, source });
      return { ...script, source, format };
    },
  };
}
