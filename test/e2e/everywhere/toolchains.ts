import { Project, tarball } from '../support/project';
import { installLocked, NPM_QUIETLY } from './install-cache';

/** 'main' has Mocha, Jest 30 and Vitest 4; 'other-majors' has Jest 29 and Vitest 5. */
export type ToolchainName = 'main' | 'other-majors';

const installed = new Map<ToolchainName, Project>();

/** Runners, compilers and the packed doublecast, installed once for the run. */
export function toolchain(name: ToolchainName): Project {
  let project = installed.get(name);
  if (!project) {
    project = new Project(name).copy(`test/e2e/toolchains/${name}`);
    installLocked(project);
    project.succeed(`npm install --no-save ${NPM_QUIETLY} "${tarball()}"`);
    installed.set(name, project);
  }
  return project;
}
