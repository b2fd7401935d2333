import { captureLocation, formatLocation, type Location } from '../../base/location';
import { type Frame, framesOf, isProject } from './frames';
import { earlierStacks } from './origins';
import { authorOf } from './tooling';
import { wayOut } from './way-out';

const FRAMES = 200;

/** What led to the running code. */
export interface Trace {
  /** It is `'unknown'` for work that only packages show in, and that began before anyone watched. */
  readonly author: 'test' | 'tooling' | 'unknown';
  /** The project's line, as `src/orders.js:7:20`. */
  readonly line: string | undefined;
  /** The import that it left through, as `pg`, `node:fs` or `fetch`. */
  readonly through: string | undefined;
  /** The stack from the project's line outwards. */
  readonly location: Location | undefined;
}

function isRunningProject(frame: Frame): boolean {
  return isProject(frame) && !frame.isAwaiting;
}

/** Call it `internally`. */
export function trace(): Trace {
  const stacks = [captureLocation(trace, FRAMES), ...earlierStacks()];
  const frames: Frame[] = [];
  let author: Trace['author'] | undefined;
  for (const stack of stacks) {
    const more = framesOf(stack);
    frames.push(...more);
    author ??= authorOf(more);
    if (author === 'tooling') return { author, line: undefined, through: undefined, location: undefined };
    if (more.some(isRunningProject)) break;
  }
  author ??= stacks.length > 1 ? 'test' : 'unknown';
  // A test that awaits the result is a poorer answer than the line that made the call.
  const start = frames.findIndex(frames.some(isRunningProject) ? isRunningProject : isProject);
  if (start < 0) return { author, line: undefined, through: wayOut(frames, undefined), location: undefined };
  const outer = frames.slice(start).filter(({ owner }) => owner !== 'doublecast');
  const location = { stack: outer.map(({ text }) => text).join('\n') };
  return { author, line: formatLocation(location), through: wayOut(frames.slice(0, start), frames[start]), location };
}
