// Reads stack traces, and tells whose code each frame is.
import { absolutePosition, type Location, stackFrames } from '../../base/location';

export interface Frame {
  /** The line of the trace. */
  readonly text: string;
  /** With its line and column, and forward slashes. Empty for a native function. */
  readonly file: string;
  readonly functionName: string;
  /** It is not running, but awaits what is. */
  readonly isAwaiting: boolean;
  readonly owner: 'project' | 'package' | 'node' | 'doublecast';
  /** Empty unless the owner is a package. */
  readonly packageName: string;
}

/** This file runs from dist/ in the published package and from src/seal/trace/ in the repository's own tests. */
function ownFolder(): string {
  return `${__dirname.replaceAll('\\', '/').replace(/\/seal\/trace$/, '')}/`;
}

function frameOf(text: string): Frame {
  const file = absolutePosition({ stack: text })?.replaceAll('\\', '/') ?? '';
  const [, awaiting, functionName = ''] = /^\s+at (async )?(?:(.*?) \()?/.exec(text) as string[];
  const packageName = /.*(?:^|\/)node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? '';
  const frame = { text, file, functionName, isAwaiting: awaiting !== undefined, packageName: '' };
  if (file.startsWith(ownFolder())) return { ...frame, owner: 'doublecast' };
  if (packageName) return { ...frame, owner: 'package', packageName };
  return { ...frame, owner: file === '' || /^node:|\(node:/.test(file) ? 'node' : 'project' };
}

/** Innermost first. */
export function framesOf(location: Location): Frame[] {
  return stackFrames(location).map(frameOf);
}

export function isProject(frame: Frame): boolean {
  return frame.owner === 'project';
}
