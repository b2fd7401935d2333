import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join, resolve } from 'node:path';

export const repository = resolve(__dirname, '../../..');

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'doublecast-e2e-')));
process.on('exit', () => {
  if (!process.env.KEEP_PROJECTS) rmSync(scratch, { recursive: true, force: true });
});

export interface Outcome {
  status: number | null;
  /** Standard output, then standard error. */
  output: string;
  stdout: string;
}

/** A folder outside the checkout, in which commands run as they would for a user. */
export class Project {
  readonly directory: string;

  constructor(name: string) {
    this.directory = mkdtempSync(join(scratch, `${name}-`));
  }

  /** Copies a folder of the repository in. */
  copy(folder: string, to = '.'): this {
    const filter = (path: string) => !path.slice(repository.length).includes('node_modules');
    cpSync(join(repository, folder), join(this.directory, to), { recursive: true, filter });
    return this;
  }

  write(files: Record<string, string>): this {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.directory, name)), { recursive: true });
      writeFileSync(join(this.directory, name), text);
    }
    return this;
  }

  run(command: string, env: NodeJS.ProcessEnv = {}): Outcome {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_(?!config)|NODE_V8_COV)/.test(name));
    const PATH = [join(this.directory, 'node_modules/.bin'), process.env.PATH].join(delimiter);
    const { status, stdout, stderr } = spawnSync(command, {
      cwd: this.directory,
      env: { ...Object.fromEntries(inherited), PATH, NO_COLOR: '1', ...env },
      shell: true,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 600_000,
    });
    return { status, stdout, output: stdout + stderr };
  }

  /** Runs a command that must succeed, and gives its output. */
  succeed(command: string, env?: NodeJS.ProcessEnv): string {
    const { status, output } = this.run(command, env);
    if (status !== 0) throw new Error(`"${command}" exited with ${status}:\n${output}`);
    return output;
  }

  /** Installs the project's own lock file, then the packed doublecast. */
  install(): this {
    this.succeed('npm ci --prefer-offline --no-audit --no-fund');
    this.succeed(`npm install --no-save --prefer-offline --no-audit --no-fund "${tarball()}"`);
    return this;
  }
}

let packed: string | undefined;

/** The package as `npm pack` makes it, built once for the run. */
export function tarball(): string {
  if (!packed) {
    const folder = new Project('pack');
    folder.succeed(`npm pack "${repository}"`);
    packed = join(folder.directory, readdirSync(folder.directory)[0]);
  }
  return packed;
}

/** A project with the packed package that also finds the repository's development dependencies. It installs nothing. */
export function besideDevDependencies(name: string): Project {
  const outer = new Project(name);
  symlinkSync(join(repository, 'node_modules'), join(outer.directory, 'node_modules'), 'junction');
  const project = new Project(join(basename(outer.directory), name)).write({ 'package.json': '{}' });
  mkdirSync(join(project.directory, 'node_modules/doublecast'), { recursive: true });
  project.succeed(`tar -xzf "${tarball()}" -C node_modules/doublecast --strip-components 1`);
  return project;
}
