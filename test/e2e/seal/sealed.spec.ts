// A title says the verdict: "… => part of the error" must fail, and any other must pass.
import { execFileSync } from 'node:child_process';
import { existsSync, unlinkSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { exit } from 'node:process';
import { mockFn, seal } from 'doublecast';
import { later, sendLater } from 'late-client';
import { beforeAll, concurrently, describe, it } from './runner';

const { OUTSIDE, PORT } = process.env;
const url = `http://127.0.0.1:${PORT}`;
const pause = () => new Promise((resolve) => setTimeout(resolve, 20));
const swallowing = (work) => async () => {
  seal();
  try {
    await work();
  } catch {}
};

it('a removal => the removal of', () => {
  seal();
  unlinkSync(`${OUTSIDE}/kept`);
});
it(
  'a swallowed write => did not reach the test',
  swallowing(() => writeFile(`${OUTSIDE}/kept`, 'changed')),
);
it(
  'a fetch => Where: sealed.spec.js:',
  swallowing(() => fetch(url)),
);
it(
  'a child process => Through: node:child_process',
  swallowing(() => execFileSync(process.execPath, ['-e', ''])),
);
it(
  'an exit => refused process.exit(3)',
  swallowing(() => process.exit(3)),
);
it(
  'a package that connects later => Through: late-client',
  swallowing(() => sendLater(url)),
);
it(
  'a package that writes at load => Through: eager-driver',
  swallowing(() => (typeof require === 'function' ? require('eager-driver') : import('eager-driver'))),
);

it('what is mocked, allowed or its own passes', async () => {
  seal({ allow: { paths: [`${OUTSIDE}/allowed`] } });
  writeFileSync(`${OUTSIDE}/allowed`, '');
  writeFileSync(`${tmpdir()}/temporary`, '');
  const server = createServer((_request, response) => response.end()).listen(0, 'localhost');
  await new Promise((resolve) => server.on('listening', resolve));
  await fetch(`http://localhost:${server.address().port}`, { headers: { connection: 'close' } });
  server.close();
  const before = process.exit;
  process.exit = mockFn();
  process.exit(3);
  process.exit = before;
});

it('a test after a sealed one is not sealed', () => {
  writeFileSync(`${OUTSIDE}/unsealed`, '');
});

describe('under a seal of the suite', () => {
  beforeAll(() => {
    seal();
  });
  it("a package's function as the test => Through: late-client", later(`${OUTSIDE}/kept`));
  it('a test that does nothing real passes', () => existsSync(`${OUTSIDE}/kept`) && pause());
});

concurrently('side by side', {
  'a sealed test => the removal of': swallowing(() => pause().then(() => unlinkSync(`${OUTSIDE}/kept`))),
  'an unsealed test': () => pause().then(() => writeFileSync(`${OUTSIDE}/concurrent`, '')),
});

// Vitest hands out its own function here, which throws and ends nothing.
it(
  `an exit that was imported${process.env.VITEST ? '' : ' => refused process.exit(3)'}`,
  swallowing(() => exit(3)),
);
