import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { keptFolder } from '../support/kept';
import { Project } from '../support/project';

const VERSIONS = { 20: '20.20.2', 22: '22.22.3', 24: '24.16.0', 26: '26.10.0' };

export type NodeMajor = keyof typeof VERSIONS;

const folders = new Map<NodeMajor, string | undefined>();

/** The folder with the programs of a package, such as 'nodejs=22.22.3'. Without micromamba there is none. */
export function fromCondaForge(specification: string): string | undefined {
  if (spawnSync('micromamba', ['--version']).error) return undefined;
  const kept = keptFolder('conda', [specification], (folder) => {
    const create = `micromamba create -q -y -p "${folder}/env" --override-channels -c conda-forge ${specification}`;
    new Project('conda').succeed(create);
  });
  return join(kept, 'env/bin');
}

/** The folder with that Node's executable. Without micromamba, only the running Node can be had. */
export function nodeFolder(major: NodeMajor): string | undefined {
  if (process.versions.node.startsWith(`${major}.`)) return dirname(process.execPath);
  if (!folders.has(major)) folders.set(major, fromCondaForge(`nodejs=${VERSIONS[major]}`));
  return folders.get(major);
}
