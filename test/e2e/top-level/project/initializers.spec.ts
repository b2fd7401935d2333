import { rejects, strictEqual, throws } from 'node:assert';
import {
  internals,
  loadFresh,
  mockStatic,
  replace,
  runModuleInitializer,
  scope,
  stubModuleInitializer,
  verify,
} from 'doublecast';
import { connect, log } from './events';
import * as server from './server';

stubModuleInitializer('./server', { only: ['app.listen', 'main'] });

const loggedAtLoad = log.slice(-1).join();

it('holds back the statements that it names, before the imports, and runs them once under mocks', () => {
  strictEqual(`${loggedAtLoad} ${server.started.length}`, 'use routes 0');
  mockStatic(connect);
  replace(server, 'PORT', 80);

  strictEqual(runModuleInitializer(server), undefined);

  strictEqual(`${log.slice(-1)} ${server.started}`, 'listen 80 main');
  verify(connect)();
  throws(() => runModuleInitializer(server), /has been run already/);
});

it('holds back a script that exports nothing, in each copy', async () => {
  stubModuleInitializer('./script');
  const first = await loadFresh(() => import('./script'));
  const second = await loadFresh(() => import('./script'));
  throws(() => runModuleInitializer(second), /NEEDED_BY_SCRIPT is not set/);
  replace(process.env, 'NEEDED_BY_SCRIPT', '1');
  replace(internals(first), 'GREETING', 'goodbye');
  runModuleInitializer(first);
  strictEqual(log[log.length - 1], 'goodbye');
});

it('ends with its scope, and leaves no frame of its own in a stack trace', async () => {
  await scope(async () => {
    stubModuleInitializer('./failing');
    strictEqual((await loadFresh(() => import('./failing'))).loaded, true);
  });
  await rejects(
    async () => loadFresh(() => import('./failing')),
    (error: Error) => error.message === 'at load' && !/__dc/.test(String(error.stack)),
  );
});

it('fails its scope if it held nothing back', async () => {
  throws(() => scope(() => stubModuleInitializer('./events')), /had run already/);
  const misspelled = async () => {
    stubModuleInitializer('./server', { only: ['app.lisen'] });
    await loadFresh(() => import('./server'));
  };
  await rejects(scope(misspelled), /no statement that calls 'app.lisen'.*'app.use', 'app.listen', 'main'/);
});
