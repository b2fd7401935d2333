export { setUpVitestFile } from '../runners/vitest';
