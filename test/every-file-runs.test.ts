import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { expect } from 'chai';

const files = readdirSync(__dirname, { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile() && /\.[cm]?[jt]s$/.test(entry.name) && !entry.parentPath.includes('node_modules'))
  .map(({ parentPath, name }) => relative(__dirname, join(parentPath, name)).replaceAll('\\', '/'));
const texts = new Map(files.map((file) => [file, readFileSync(join(__dirname, file), 'utf8')]));

const isFoundByPattern = (file: string) => /\.(test|e2e)\.ts$|^types\/.*\.[cm]?ts$/.test(file);

/** A spec that an integration test copies into a project is named there, itself or by one of its folders. */
function isNamedElsewhere(file: string, among: Map<string, string>): boolean {
  const names = [basename(file).replace(/\..*/, '')];
  for (let folder = dirname(file); !/^(\.|e2e)$/.test(folder); folder = dirname(folder)) names.push(basename(folder));
  const isQuoted = new RegExp(`['\`/](${names.join('|')})['\`/.]`);
  return file.startsWith('e2e/') && [...among].some(([other, text]) => other !== file && isQuoted.test(text));
}

function neverRun(among: Map<string, string>): string[] {
  const withTests = [...among].filter(([, text]) => /^(describe|it|test)\(/m.test(text)).map(([file]) => file);
  const isFixture = (file: string) => file.includes('/fixtures/') || isNamedElsewhere(file, among);
  return withTests.filter((file) => !isFoundByPattern(file) && !isFixture(file));
}

describe('the test files', () => {
  it('all run', () => {
    expect(texts.size).to.be.above(100);
    expect(neverRun(texts)).to.eql([]);
  });

  it('are missed where one has a name that no pattern finds', () => {
    const strays = ['mocks/a.spec.ts', 'mocks/b.test.js', 'e2e/unheard-of/nowhere.spec.ts'];
    expect(neverRun(new Map(strays.map((file) => [file, "it('runs', () => {});"])))).to.eql(strays);
  });

  it('are found by the patterns that this check assumes', () => {
    expect(require('../.mocharc.json').spec).to.eql(['test/**/*.test.ts']);
    expect(require('./e2e/mocharc.json').spec).to.eql(['test/**/*.e2e.ts']);
  });
});
