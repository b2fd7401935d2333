// Recordings on disk. Call these `internally`, so that a test's doubles of node:fs stand aside.
import { Buffer } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { LIMITS } from '../values/limits';
import { Malformed } from '../values/validate';
import { decodeText } from './characters';
import { cannotWrite, damaged, nameTaken, newerVersion, tooLargeToWrite, unreadable } from './messages';
import { NewerVersion, parseRecording } from './parse';
import { printRecording } from './print';
import type { Recording } from './steps';
import { parseJson } from './syntax';
import { claimForUpdate } from './update-claims';

// Saved as UTF-16 with wide indentation, a recording takes several times the bytes that it was written with.
const LARGEST_FILE = 4 * LIMITS.bytes;
const DRAFT = /-[\da-f]{12}\.json\.(?:(\d+)\.)?[\da-f]+\.tmp$/;

function readBytes(file: string): Buffer | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats === undefined) return undefined;
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is no ordinary file');
    if (stats.size > LARGEST_FILE) throw new Error(`it is larger than ${LARGEST_FILE / 2 ** 20} MiB`);
    return readFileSync(file);
  } catch (error) {
    throw unreadable(file, (error as Error).message);
  }
}

/** Returns undefined if there is no such file. */
export function readRecording(file: string): Recording | undefined {
  const bytes = readBytes(file);
  try {
    return bytes && parseRecording(parseJson(decodeText(bytes)));
  } catch (error) {
    if (error instanceof NewerVersion) throw newerVersion(file, error.message);
    throw error instanceof Malformed ? damaged(file, error.message) : error;
  }
}

function textOf(file: string, recording: Recording): string {
  try {
    const text = printRecording(recording);
    if (Buffer.byteLength(text) <= LIMITS.bytes) return text;
  } catch (error) {
    // The text is longer than a string can be.
    if ((error as Error).name !== 'RangeError') throw error;
  }
  throw tooLargeToWrite(file);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Removes the temporary files of runs that were killed while they wrote a recording. */
export function removeLeftDrafts(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const [isDraft, pid] = DRAFT.exec(name) ?? [];
      if (isDraft && !(pid && isRunning(Number(pid)))) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // The folder may be missing or read-only, and the run needs nothing of this.
  }
}

/**
 * A reader sees the old file or the new one, never a part. An update replaces a recording of an earlier run, and
 * `updater` is then its test file. Any other recording that is there came from this run, and is not replaced.
 */
export function writeRecording(file: string, recording: Recording, updater: string | undefined): void {
  const text = textOf(file, recording);
  const isTaken = updater === undefined ? existsSync(file) : !claimForUpdate(file, updater);
  if (isTaken && readBytes(file)?.toString() === text) return;
  if (isTaken && existsSync(file)) throw nameTaken(recording.name, file);
  const draft = `${file}.${process.pid}.${randomBytes(6).toString('hex')}.tmp`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    try {
      writeFileSync(draft, text, { flush: true });
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw cannotWrite(file, (error as Error).message);
  }
}
