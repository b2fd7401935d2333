import { rejects, strictEqual, throws } from 'node:assert';
import * as os from 'node:os';
import { internals, loadFresh, replace, runModuleInitializer, scope, stubModuleInitializer } from 'doublecast';
import * as awaiting from './awaiting.js';
import { log } from './events.js';

stubModuleInitializer('./awaiting.js');

it('runs statements that await, and tells a module that exports nothing', async () => {
  strictEqual(log.includes('connected'), false);
  await runModuleInitializer(awaiting);
  strictEqual(log.slice(-3).join(), 'connected,caught,done');
});

it('rejects with what such a statement throws', async () => {
  const copy = await loadFresh(() => import('./awaiting.js'));
  replace(internals(copy), 'connect', () => Promise.reject(new Error('refused')));
  await rejects(runModuleInitializer(copy), /refused/);
});

it('reaches each kind of default export, which keeps its name', async () => {
  for (const kind of ['function', 'arrow', 'class']) {
    const module = await import(`./default-${kind}.js`);
    strictEqual(`${module.default.name} ${internals(module).KIND}`.replace(/^__vite\w+/, 'default'), `default ${kind}`);
    replace(module, 'default', kind);
    strictEqual(module.default, kind);
  }
});

it('reaches a named import of a built-in, or says that it cannot', async () => {
  const { endOfLine } = await import('./lines.js');
  const real = os.EOL;
  const change = () => scope(() => replace(os, 'EOL', '|') && endOfLine());
  if (process.env.JEST_WORKER_ID) throws(change, /keeps the value that it got/);
  else strictEqual(change(), '|');
  strictEqual(endOfLine() + os.EOL, real + real);
});

it('reaches a named import of CommonJS, or says that it cannot', async () => {
  const { old, width } = await import('./lines.js');
  const change = () => scope(() => replace(old, 'WIDTH', 1) && width());
  if (process.env.VITEST) strictEqual(change(), 1);
  else throws(change, /lines\.js imports it from '\.\/old\.cjs'/);
  strictEqual(width() + old.WIDTH, 160);
  strictEqual(internals(old).HALF, 40);
});
