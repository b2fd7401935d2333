import { setUpJestFile } from '../runners/jest/set-up';

// Jest answers this import itself, also with `injectGlobals: false`.
setUpJestFile(globalThis, require('@jest/globals'));
