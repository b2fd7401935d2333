import { createHash } from 'node:crypto';

const LONGEST_STEM = 60;

/**
 * A name that is safe on every file system. The words are for people. The hash keeps apart what they do not:
 * letter case, punctuation, other scripts, a long tail. It also keeps a name such as `con` from being a device.
 */
export function fileNameFor(name: string): string {
  const words = name.toLowerCase().match(/[a-z\d]+/g) ?? [];
  const stem = words.join('-').slice(0, LONGEST_STEM).replace(/-$/, '') || 'recording';
  // UTF-8 would make all lone surrogates alike.
  return `${stem}-${createHash('sha256').update(name, 'utf16le').digest('hex').slice(0, 12)}.json`;
}
