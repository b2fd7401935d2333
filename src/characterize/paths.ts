// Where a test's recordings are, and which folders they must not name.
import { existsSync, realpathSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { ancestors } from '../agent/settings/find';
import { absolutePosition, type Location } from '../base/location';
import { fileNameFor } from './format/file-name';
import { FolderMarkers } from './values/text';

export function testFileOf(caller: Location): string {
  return absolutePosition(caller)?.replace(/(\?.*)?:\d+:\d+$/, '') ?? '';
}

/** Code from `eval` or the REPL has no folder of its own. */
export function folderOf(caller: Location): string {
  const file = testFileOf(caller);
  return isAbsolute(file) ? dirname(file) : process.cwd();
}

export function recordingFile(name: string, testFolder: string, dir = '__characterizations__'): string {
  return resolve(testFolder, dir, fileNameFor(name));
}

function spellings(folder: string): string[] {
  const paths = [folder, existsSync(folder) ? realpathSync(folder) : folder];
  return [...new Set([...paths, ...paths.map((path) => path.replaceAll(sep, '/'))])];
}

export function markersFor(testFolder: string): FolderMarkers {
  const project = ancestors(testFolder).find((folder) => existsSync(join(folder, 'package.json'))) ?? testFolder;
  return new FolderMarkers({ project: spellings(project), temp: spellings(tmpdir()), home: spellings(homedir()) }, sep);
}
