// From a file's bytes to its text, however an editor or a shell saved it.
import { Buffer, isUtf8 } from 'node:buffer';
import { Malformed } from '../values/validate';

/** The text starts with an ASCII character or a byte-order mark, so its first bytes tell the encoding. */
export function decodeText(bytes: Buffer): string {
  const head = bytes.subarray(0, 4).toString('hex');
  if (/^(0000|fffe0000|..000000)/.test(head)) throw new Malformed('it is not in UTF-8 or UTF-16');
  const isBigEndian = /^(feff|00)/.test(head);
  if (isBigEndian || /^(fffe|..00)/.test(head)) {
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    return (isBigEndian ? units.swap16() : units).toString('utf16le').replace(/^\ufeff+/, '');
  }
  const text = bytes.toString().replace(/^\ufeff+/, '');
  // A file that was cut inside a character is better reported as cut.
  if (isUtf8(bytes) || text.indexOf('\ufffd') === text.length - 1) return text;
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
  throw new Malformed(`line ${line} is not in UTF-8 or UTF-16, so it was probably saved in a legacy code page`);
}
