import { spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import { bin, dependencies } from '../../../package.json';
import { keptFolder, linkTree } from './kept';

export const repository = resolve(__dirname, '../../..');
export const NPM_QUIETLY = '--prefer-offline --no-audit --no-fund';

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
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config)|MOCHA_WORKER_ID|DOUBLECAST_SET_UP)/.test(name),
    );
    const PATH = [join(this.directory, 'node_modules/.bin'), process.env.PATH].join(delimiter);
    const { status, stdout, stderr } = spawnSync(command, {
      cwd: this.directory,
      env: { ...Object.fromEntries(inherited), PATH, NO_COLOR: '1', NODE_V8_COVERAGE: '', ...env },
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

  /** Installs the project's own lock file, then the packed doublecast. npm runs once on a machine for each. */
  install(): this {
    const locked = lockedModules(this.directory);
    const withOurs = keptFolder('with-dependencies', [locked, JSON.stringify([dependencies, bin])], (folder) => {
      copyManifests(this.directory, folder);
      linkTree(locked, join(folder, 'node_modules'));
      // Another install script would build a native module again.
      this.succeed(`cd "${folder}" && npm install --no-save --ignore-scripts ${NPM_QUIETLY} "${tarball()}"`);
      const own = join(folder, 'node_modules/doublecast');
      for (const name of readdirSync(own)) if (name !== 'node_modules') rmSync(join(own, name), { recursive: true });
    });
    linkTree(join(withOurs, 'node_modules'), join(this.directory, 'node_modules'));
    return this.unpack();
  }

  /** Puts the packed doublecast into node_modules, without its dependencies. */
  unpack(): this {
    mkdirSync(join(this.directory, 'node_modules/doublecast'), { recursive: true });
    this.succeed(`tar -xzf "${tarball()}" -C node_modules/doublecast --strip-components 1`);
    return this;
  }
}

function copyManifests(from: string, to: string): void {
  // With the folders of its "file:" dependencies, if it has any.
  const hasLocal = readFileSync(join(from, 'package.json'), 'utf8').includes('"file:');
  for (const name of hasLocal ? readdirSync(from) : ['package.json', 'package-lock.json']) {
    if (name !== 'node_modules') cpSync(join(from, name), join(to, name), { recursive: true });
  }
}

/** The node_modules that `npm ci` makes of the lock file in `directory`. It is shared: do not write to it. */
export function lockedModules(directory: string): string {
  const kept = keptFolder('locked', [readFileSync(join(directory, 'package-lock.json'), 'utf8')], (folder) => {
    copyManifests(directory, folder);
    new Project('npm').succeed(`cd "${folder}" && npm ci --include=dev ${NPM_QUIETLY}`);
    mkdirSync(join(folder, 'node_modules'), { recursive: true });
  });
  return join(kept, 'node_modules');
}

/** Does what `npm ci` does. */
export function installLocked(project: Project): void {
  linkTree(lockedModules(project.directory), join(project.directory, 'node_modules'));
}

/** The name and text of each file that the package is made from. */
function packageInputs(): string[] {
  const inFolders = ['src', 'docs', 'scripts']
    .flatMap((folder) => readdirSync(join(repository, folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(repository, join(parentPath, name)));
  const files = [...inFolders.sort(), 'package.json', 'package-lock.json', 'tsconfig.json', 'README.md', 'LICENSE'];
  return files.flatMap((file) => [file, readFileSync(join(repository, file), 'utf8')]);
}

let packed: string | undefined;

/** The package as `npm pack` makes it, built again only when its sources have changed. */
export function tarball(): string {
  packed ??= keptFolder('packed', packageInputs(), (folder) => {
    new Project('pack').succeed(`npm pack --pack-destination "${folder}" "${repository}"`);
  });
  return join(packed, readdirSync(packed)[0]);
}

/** A project with the packed package that also finds the repository's development dependencies. It installs nothing. */
export function besideDevDependencies(name: string): Project {
  const outer = new Project(name);
  symlinkSync(join(repository, 'node_modules'), join(outer.directory, 'node_modules'), 'junction');
  return new Project(join(basename(outer.directory), name)).write({ 'package.json': '{}' }).unpack();
}
