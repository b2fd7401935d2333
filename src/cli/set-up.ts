import { type Dirent, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** How a runner's configuration files are named, and what in them switches the agent on. */
interface Signs {
  files: RegExp;
  line: RegExp;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function subfolders(folder: string): string[] {
  return entriesOf(folder)
    .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
    .map((entry) => join(folder, entry.name));
}

function withoutComments(file: string): string {
  return readFileSync(file, 'utf8').replace(/^\s*(\/\/.*|#.*|\/\*[\s\S]*?\*\/)/gm, '');
}

/** Where the agent is switched on: a file in one of `folders` or in a project that they list, or NODE_OPTIONS. */
export function findSetUp({ files, line }: Signs, folders: string[]): string | undefined {
  const configurations = (folder: string): string[] =>
    entriesOf(folder)
      .filter((entry) => !entry.isDirectory() && (entry.name === 'package.json' || files.test(entry.name)))
      .map((entry) => join(folder, entry.name));
  const children = folders
    .filter((folder) => configurations(folder).some((file) => /\bprojects\W?\s*:/.test(withoutComments(file))))
    .flatMap(subfolders);
  const candidates = [...folders, ...children, ...children.flatMap(subfolders)].flatMap(configurations);
  const file = candidates.find((candidate) => line.test(withoutComments(candidate)));
  return file ?? (line.test(process.env.NODE_OPTIONS ?? '') ? 'NODE_OPTIONS' : undefined);
}
