// Tells the code under test from the collaborators, and both from the rest of the process.
import { sep } from 'node:path';
import type { AnyFunction } from '../../base/builtins';
import { currentTag } from '../../scope/context';

/** Who is running: the code under test, or the real collaborators and the work that they started. */
export type Side = 'code' | 'collaborators';

export interface Context {
  readonly run: { readonly phase: Phase };
  readonly side: Side;
}

/** A replay is 'draining' after its verdict, while work that the code left running could still reach a collaborator. */
export type Phase = 'running' | 'draining' | 'ended';

/** The context is the tag that travels with the running code's scope. */
export const currentContext = currentTag as () => Context | undefined;

/** For the library's own callbacks, which are neither side's. */
export const NEUTRAL: Context = { run: { phase: 'ended' }, side: 'collaborators' };

const NativeError = Error;
const LOADER = /^node:internal\/modules\/|[\\/]node_modules[\\/]jest-runtime[\\/]/;
/** This file runs from dist/ in the published package, and from src/characterize/run/ in the repository's own tests. */
export const LIBRARY_FOLDER = __dirname.replace(/[\\/]characterize[\\/]run$/, '') + sep;

function callerFiles(boundary: AnyFunction, frames: number): string[] {
  const { prepareStackTrace, stackTraceLimit } = NativeError;
  const holder: { stack?: unknown } = {};
  try {
    NativeError.prepareStackTrace = (_error, sites) => sites.map((site) => site.getFileName() ?? '');
    NativeError.stackTraceLimit = frames;
    NativeError.captureStackTrace(holder, boundary);
    return Array.isArray(holder.stack) ? holder.stack : [];
  } finally {
    NativeError.prepareStackTrace = prepareStackTrace;
    NativeError.stackTraceLimit = stackTraceLimit;
  }
}

function isProjectFile(file: string): boolean {
  return file !== '' && !/^node:|[\\/]node_modules[\\/]/.test(file) && !file.startsWith(LIBRARY_FOLDER);
}

/** On whose behalf `boundary` was called: the nearest frame of the project or of a module loader. Call it `internally`. */
export function callerOf(boundary: AnyFunction): 'project' | 'loader' | undefined {
  if (callerFiles(boundary, 1).some(isProjectFile)) return 'project';
  const file = callerFiles(boundary, Infinity).find((candidate) => LOADER.test(candidate) || isProjectFile(candidate));
  if (file === undefined) return undefined;
  return LOADER.test(file) ? 'loader' : 'project';
}
