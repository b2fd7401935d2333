// Loaded at first use, since most test runs never fail.
import { internally } from './activity';

function once<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => {
    loaded ??= internally(load);
    return loaded;
  };
}

export const libraries = {
  format: once(() => require('pretty-format') as typeof import('pretty-format')),
  diff: once(() => require('jest-diff') as typeof import('jest-diff')),
};
