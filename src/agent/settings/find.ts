import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { misspeltSection, unreadableManifest } from '../messages';
import { type Patterns, validPatterns } from './validate';

/** Plain data, so that it can be sent to a worker. */
export interface Settings extends Patterns {
  /** The folder that `exclude` is relative to. */
  root: string;
  /** The package.json that has a "doublecast" section, if any does. */
  file?: string;
}

/** `directory` and every folder above it, nearest first. */
export function ancestors(directory: string): string[] {
  const parent = dirname(directory);
  return parent === directory ? [directory] : [directory, ...ancestors(parent)];
}

export function readManifest(file: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')));
  } catch (error) {
    throw unreadableManifest(file, (error as Error).message);
  }
}

function mentionsDoublecast(file: string): boolean {
  try {
    return /doublecast/i.test(readFileSync(file, 'utf8'));
  } catch {
    return false;
  }
}

/** The nearest "doublecast" section at or above `directory`, so the root of a monorepo can serve all its packages. */
export function findSettings(directory: string): Settings {
  // Loaders name files by their real paths.
  const start = existsSync(directory) ? realpathSync(directory) : directory;
  const files = ancestors(start)
    .map((folder) => join(folder, 'package.json'))
    .filter((file) => existsSync(file));
  for (const file of files) {
    // A broken package.json above the project is somebody else's.
    if (file !== files[0] && !mentionsDoublecast(file)) continue;
    const manifest = readManifest(file);
    if ('doublecast' in manifest) return { root: dirname(file), file, ...validPatterns(manifest.doublecast, file) };
    const misspelt = Object.keys(manifest).find((key) => /^\s*double[-_ ]?cast\s*$/i.test(key));
    if (misspelt !== undefined) throw misspeltSection(file, misspelt);
  }
  return { root: files.length > 0 ? dirname(files[0]) : start, include: [], exclude: [] };
}
