import { join } from 'node:path';
import { Project, tarball } from '../support/project';
import { installLocked, NPM_QUIETLY } from './install-cache';

const installed = new Map<string, Project>();

function once(name: string, finish?: (project: Project) => unknown): Project {
  let project = installed.get(name);
  if (!project) {
    project = new Project(name).copy(`test/e2e/toolchains/${name}`);
    installLocked(project);
    finish?.(project);
    installed.set(name, project);
  }
  return project;
}

/** 'main' has Mocha, Jest 30 and Vitest 4; 'other-majors' has Jest 29 and Vitest 5. */
export type ToolchainName = 'main' | 'other-majors';

/** Runners, compilers and the packed doublecast, installed once for the run. */
export function toolchain(name: ToolchainName): Project {
  return once(name, (project) => project.succeed(`npm install --no-save ${NPM_QUIETLY} "${tarball()}"`));
}

export type NodeMajor = 20 | 22 | 24;

/** The folder with that Node's executable, or `undefined` where it cannot be had. */
export function nodeFolder(major: NodeMajor): string | undefined {
  if (process.versions.node.startsWith(`${major}.`)) return join(process.execPath, '..');
  if (major === 20 || process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  return join(once('nodes').directory, `node_modules/node${major}/bin`);
}
