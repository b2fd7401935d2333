import { activity } from './activity';
import type { AnyFunction } from './builtins';

/** A place in the user's code. The engine formats `stack` when it is first read, so read it only to report. */
export interface Location {
  readonly stack?: string;
}

const NativeError = Error;
const captureStackTrace: typeof Error.captureStackTrace | undefined = Error.captureStackTrace;

/**
 * Where `boundary` was called from; by default, where the user called the running entry point.
 * Each frame costs, those between here and `boundary` too. A second serves when the first is native: `list.map(double)`.
 */
export function captureLocation(boundary: AnyFunction | undefined = activity.boundary, frames = 2): Location {
  const location = {};
  const limit = NativeError.stackTraceLimit;
  NativeError.stackTraceLimit = frames;
  captureStackTrace?.(location, boundary);
  NativeError.stackTraceLimit = limit;
  return location;
}

/** Drops the library's frames from the top of an error's stack. */
export function startStackAtUser(error: Error): void {
  if (activity.boundary) captureStackTrace?.(error, activity.boundary);
}

export function stackFrames(location: Location | undefined): string[] {
  return typeof location?.stack === 'string' ? location.stack.split('\n').filter((line) => /^\s+at /.test(line)) : [];
}

/** The absolute `file:line:column`, through source maps where the runner installed them. */
export function absolutePosition(location: Location | undefined): string | undefined {
  for (const frame of stackFrames(location)) {
    const position = /^\s+at (?:async )?(?:.*? \((.+:\d+:\d+)\)|(.+:\d+:\d+))$/.exec(frame);
    const text = position?.[1] ?? position?.[2];
    if (text === undefined) continue;
    // A loader adds a query to a module's URL to run it again. That is no part of the file's name.
    const bare = text.replace(/(?<=\.[cm]?[jt]sx?)\?[^/\\]*(?=:\d+:\d+$)/, '');
    return bare.startsWith('file://') ? decodeURIComponent(bare).replace(/^file:\/\/(\/(?=[A-Za-z]:))?/, '') : bare;
  }
  return undefined;
}

/** Relative to the working directory, where the file is below it. */
export function shownPath(file: string): string {
  const directory = globalThis.process?.cwd?.();
  if (directory === undefined) return file;
  const slashed = (path: string): string => path.replaceAll('\\', '/');
  return slashed(file).startsWith(`${slashed(directory)}/`) ? file.slice(directory.length + 1) : file;
}

/** `file:line:column`, as a message shows it. */
export function formatLocation(location: Location | undefined): string | undefined {
  const position = absolutePosition(location);
  return position === undefined ? undefined : shownPath(position);
}
