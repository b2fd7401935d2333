import { readFileSync } from 'node:fs';
import { read } from 'file-reader';

export const direct = () => readFileSync('no-such-file', 'utf8');
export const throughPackage = () => read('no-such-file');
