import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const fromRoot = createRequire(new URL('../../package.json', import.meta.url));
const fromBench = createRequire(new URL('../package.json', import.meta.url));

export const PACKAGES = {
  doublecast: 'doublecast',
  substitute: '@fluffy-spoon/substitute',
  'ts-mockito': 'ts-mockito',
  sinon: 'sinon',
  testdouble: 'testdouble',
  'jest-mock': 'jest-mock',
  tinyspy: 'tinyspy',
};

/** doublecast is the built package, reached through its `exports` as any other is. */
export const load = (library) => (library === 'doublecast' ? fromRoot : fromBench)(PACKAGES[library]);

export const versionOf = (library) =>
  library === 'doublecast'
    ? fromRoot('./package.json').version
    : fromBench('./package.json').dependencies[PACKAGES[library]];
