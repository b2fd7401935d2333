import { readFileSync, statSync } from 'node:fs';
import { dirname, extname, join, sep } from 'node:path';

// This file runs from dist/ in the published package and from src/agent/ in the repository's own tests.
const extension = extname(__filename);
const codeDirectory = extension === '.ts' ? dirname(__dirname) : __dirname;
const entryDirectory = extension === '.ts' ? join(codeDirectory, 'entries') : codeDirectory;

interface Manifest {
  version: string;
  dependencies: Record<string, string>;
}

let manifest: Manifest | undefined;

export function ownManifest(): Manifest {
  manifest ??= JSON.parse(readFileSync(join(codeDirectory, '../package.json'), 'utf8')) as Manifest;
  return manifest;
}

export function isOwnFile(filename: string): boolean {
  return filename.startsWith(codeDirectory + sep);
}

/** The path of a file of src/entries, for a runner or another thread to load. */
export function entryPath(name: string): string {
  return join(entryDirectory, name + extension);
}

let build: string | undefined;

/** Goes into cache keys. Two installs from git can share a version number, so the time of the install counts too. */
export function buildId(): string {
  build ??= `${ownManifest().version} ${statSync(__filename).mtimeMs}`;
  return build;
}
