import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { Project } from '../support/project';

const VERSIONS = { 20: '20.20.2', 22: '22.22.3', 24: '24.16.0', 26: '26.10.0' };

export type NodeMajor = keyof typeof VERSIONS;

const folders = new Map<NodeMajor, string | undefined>();

function fromCondaForge(major: NodeMajor): string | undefined {
  if (spawnSync('micromamba', ['--version']).error) return undefined;
  const project = new Project(`node-${major}`);
  project.succeed(`micromamba create -q -y -p ./node --override-channels -c conda-forge nodejs=${VERSIONS[major]}`);
  return join(project.directory, 'node/bin');
}

/** The folder with that Node's executable. Without micromamba, only the running Node can be had. */
export function nodeFolder(major: NodeMajor): string | undefined {
  if (process.versions.node.startsWith(`${major}.`)) return dirname(process.execPath);
  if (!folders.has(major)) folders.set(major, fromCondaForge(major));
  return folders.get(major);
}
