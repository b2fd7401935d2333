import { installRuntime } from '../replace/runtime/install';

installRuntime();

export { setUpVitestFile } from '../runners/vitest/set-up';
