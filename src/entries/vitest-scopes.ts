export { setUpVitestFile } from '../runners/vitest/set-up';
