import { rejected } from '../../base/builtins';
import type { FileChange } from './effect';
import type { Guards } from './guard';
import { binding, builtIn, callBackSoon, type Internal } from './node';
import { entryAt, exists, openedAs, targetOf } from './paths';

type Changes = (args: Internal[]) => FileChange[];

/** Writing to these changes no file. */
const NOT_A_FILE = /^\/dev\/(null|zero|tty|stdout|stderr|pts\/\d+)$|^\/proc\/\d+\/fd\/|^\\\\\.\\nul$/;

function change(action: string, path: string, isOngoing = false): FileChange[] {
  return NOT_A_FILE.test(path) ? [] : [{ kind: 'file', description: `${action} ${path}`, path, isOngoing }];
}

function textOf(path: string | Uint8Array): string {
  return typeof path === 'string' ? path : builtIn<Internal>('node:buffer').Buffer.from(path).toString();
}

function changeOfOpenFile(action: string, descriptor: number): FileChange[] {
  // Standard output may be sent to a file, but not by the test.
  const path = descriptor > 2 ? openedAs(descriptor) : undefined;
  return path?.startsWith('/') ? change(action, path, true) : [];
}

/** The argument at `index` is a path whose last link is followed, or a descriptor. */
function content(action: string, index = 0): Changes {
  return ({ [index]: file }) => {
    if (typeof file === 'number') return changeOfOpenFile(action, file);
    const path = textOf(file);
    return NOT_A_FILE.test(path) ? [] : change(action, targetOf(path));
  };
}

/** The argument at `index` is a path whose last link is not followed. */
function entry(action: string, index = 0): Changes {
  return (args) => change(action, entryAt(textOf(args[index])));
}

function both(first: Changes, second: Changes): Changes {
  return (args) => [...first(args), ...second(args)];
}

const write = content('a write to');
const copy = content('a copy to', 1);
const removal = entry('the removal of');
const attributes = content('a change to the attributes of');
const attributesOfLink = entry('a change to the attributes of');
const newFolder = entry('the creation of');

const opening: Changes = (args) => {
  const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = builtIn<typeof import('node:fs')>('node:fs').constants;
  return args[1] & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC) ? write(args) : [];
};

/** Each function of the binding that can change a file, in any version of Node. */
export const FILE_CHANGES: Readonly<Record<string, Changes>> = {
  open: opening,
  openFileHandle: opening,
  readFileUtf8: (args) => (typeof args[0] === 'number' ? [] : opening(args)),
  ReadFileJob: opening,
  writeFileUtf8: write,
  writeBuffer: write,
  writeBuffers: write,
  writeString: write,
  ftruncate: write,
  copyFile: copy,
  cpSyncCheckPaths: copy,
  cpSyncCopyDir: copy,
  cpSyncOverrideFile: copy,
  CpDirJob: copy,
  unlink: removal,
  rmdir: removal,
  rmSync: removal,
  rename: both(entry('the renaming of'), entry('a move to', 1)),
  // A write to the new name would change the old file too.
  link: both(content('a hard link to'), entry('the creation of', 1)),
  symlink: entry('the creation of', 1),
  // Code often makes sure of a folder that is there already.
  mkdir: (args) => (exists(textOf(args[0])) ? [] : newFolder(args)),
  mkdtemp: ([prefix]) => newFolder([textOf(prefix).replace(/(X{6})?$/, 'XXXXXX')]),
  chmod: attributes,
  fchmod: attributes,
  chown: attributes,
  fchown: attributes,
  lchown: attributesOfLink,
  utimes: attributes,
  futimes: attributes,
  lutimes: attributesOfLink,
};

export function guardFiles(guards: Guards): void {
  const fs = binding('fs');

  /** The last argument tells the three forms apart: promise, callback and synchronous. */
  function refuse(error: Error, args: Internal[]): unknown {
    const request = args[args.length - 1];
    if (request === fs.kUsePromises) return rejected(error);
    if (request instanceof fs.FSReqCallback) return callBackSoon(() => request.oncomplete(error));
    throw error;
  }

  for (const [name, changes] of Object.entries(FILE_CHANGES)) {
    // The package mock-fs works in this same binding, and sets that field while it is on.
    guards.onCall(fs, name, { effects: (args) => (fs._mockedBinding ? [] : changes(args)), refuse });
  }
  // Node 26 does a whole writeFile() in one job.
  guards.onCall(fs.WriteFileJob?.prototype, 'run', {
    effects: write,
    refuse: (error, _args, job) => callBackSoon(() => job.ondone(error)),
  });
}
