import { existsSync, readFileSync } from 'node:fs';
import { mockStatic, verifyNoInteractions, when } from 'doublecast';
import { loadPort } from './settings';

beforeEach(() => {
  mockStatic(existsSync);
  mockStatic(readFileSync);
});

test('reads the port from the file', () => {
  when(existsSync('app.json')).thenReturn(true);
  when(readFileSync('app.json', 'utf8')).thenReturn('{ "port": 8080 }');

  expect(loadPort('app.json')).toBe(8080);
  expect(readFileSync).toHaveBeenCalledTimes(1);
});

test('falls back on 80 without a file', () => {
  expect(loadPort('app.json')).toBe(80);
  verifyNoInteractions(readFileSync);
});
