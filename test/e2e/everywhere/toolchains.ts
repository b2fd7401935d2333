import { Project } from '../support/project';

const installed = new Map<string, Project>();

/**
 * A folder of test/e2e/toolchains and the packed doublecast, installed once for the process.
 * 'main' has Mocha, Jest 30 and Vitest 4; 'other-majors' has Jest 29 and Vitest 5.
 */
export function toolchain(name: string): Project {
  if (!installed.has(name)) installed.set(name, new Project(name).copy(`test/e2e/toolchains/${name}`).install());
  return installed.get(name) as Project;
}
