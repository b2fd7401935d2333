// A PostgreSQL server of the test's own, on a free loopback port.
import { execFileSync, execSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fromCondaForge } from '../everywhere/nodes';

const DEBIAN = '/usr/lib/postgresql';
const NOBODY = 65534;
const isRoot = process.getuid() === 0;

function installed(): string | undefined {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [];
  const folders = [...versions, ...process.env.PATH.split(delimiter)];
  return folders.find((folder) => ['initdb', 'pg_ctl', 'postgres'].every((name) => existsSync(join(folder, name))));
}

function fromDebian(): string {
  const apt = `${isRoot ? '' : 'sudo '}env DEBIAN_FRONTEND=noninteractive apt-get -qq`;
  execSync(`${apt} update && ${apt} install -y --no-install-recommends postgresql`, { stdio: 'pipe' });
  return installed();
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function startPostgres(password: string): Promise<{ port: number; stop(): void }> {
  const programs = installed() ?? fromCondaForge('postgresql') ?? fromDebian();
  const [folder, port] = [mkdtempSync(join(tmpdir(), 'doublecast-postgres-')), await freePort()];
  // PostgreSQL refuses to run as root.
  const user = isRoot ? { uid: NOBODY, gid: NOBODY } : {};
  if (isRoot) chownSync(folder, NOBODY, NOBODY);
  const run = (program: string, ...args: string[]) =>
    execFileSync(join(programs, program), ['-D', 'data', ...args], {
      cwd: folder,
      env: { LC_ALL: 'C' },
      stdio: 'pipe',
      ...user,
    });
  writeFileSync(join(folder, 'password'), password, { mode: 0o644 });
  run('initdb', '--username=shop', '--auth=scram-sha-256', '--pwfile=password', '--no-sync');
  run('pg_ctl', 'start', '--wait', '--log=log', `--options=-h 127.0.0.1 -p ${port} -k '' -F`);
  return {
    port,
    stop() {
      run('pg_ctl', 'stop', '--wait', '--mode=immediate');
      rmSync(folder, { recursive: true });
    },
  };
}
