import { basename } from 'node:path';

type Loaded = Pick<NodeJS.Module, 'filename' | 'children'>;

const CONFIGURATION = /^\.mocharc|config/i;

/**
 * The files that the agent wants but came too late for: included dependencies, and whatever a set-up file of the
 * project required. The set-up files themselves, and the runner's configuration, are no code under test.
 */
export function loadedEarlier(modules: Loaded[], wants: (filename: string) => boolean): string[] {
  const wanted = modules.filter(({ filename }) => /\.[cm]?[jt]sx?$/.test(filename) && wants(filename));
  const setUp = wanted.filter(({ filename }) => !CONFIGURATION.test(basename(filename)));
  const isTooEarly = (module: Loaded): boolean =>
    /[\\/]node_modules[\\/]/.test(module.filename) || setUp.some(({ children }) => children.includes(module as never));
  return wanted.filter(isTooEarly).map(({ filename }) => filename);
}
