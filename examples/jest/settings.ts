import { existsSync, readFileSync } from 'node:fs';

export function loadPort(file: string): number {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).port : 80;
}
