// Vitest runs this before each test file. The plugin serves a text of its own in its place, but for a run with
// `viteModuleRunner: false`, which no plugin takes part in.
import * as vitest from 'vitest';
import scopes from './vitest-scopes.js';

scopes.setUpVitestFile(vitest);
