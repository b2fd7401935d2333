import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { cacheDirectory, cached } from '../../src/agent/settings/cache';
import { folderWith, withVariable } from './hosts/folder';

describe('the cache', () => {
  let directory: string;
  let computed: number;
  const get = (input: string, name = 'a.js') =>
    cached(directory, name, input, () => {
      computed++;
      return `é ${input.toUpperCase()}`;
    });
  const entry = () => join(directory, readdirSync(directory)[0]);

  beforeEach(() => {
    directory = join(folderWith(), 'cache');
    computed = 0;
  });

  it('computes once for a name and an input', () => {
    expect([get('x'), get('x'), get('x', 'b.js')]).to.eql(['é X', 'é X', 'é X']);
    expect(computed).to.equal(2);
  });

  it('replaces the entry when the input changes', () => {
    expect([get('x'), get('y'), get('y')]).to.eql(['é X', 'é Y', 'é Y']);
    expect(computed).to.equal(2);
    expect(readdirSync(directory)).to.have.length(1);
  });

  it('keeps apart two names that share a file', () => {
    const [first, second] = ['plumless', 'buckeroo'];
    expect([first, second].map((name) => cached(directory, name, 'x', () => name))).to.eql([first, second]);
    expect(readdirSync(directory)).to.have.length(1);
  });

  const damages: Record<string, (text: string) => string> = {
    emptied: () => '',
    'cut short': (text) => text.slice(0, -1),
    'changed in one letter': (text) => text.replace(/X$/, 'Y'),
    'filled with zeros': (text) => '\0'.repeat(text.length),
  };
  for (const [name, damage] of Object.entries(damages)) {
    it(`mends an entry that was ${name}`, () => {
      get('x');
      writeFileSync(entry(), damage(readFileSync(entry(), 'utf8')));
      expect([get('x'), get('x')]).to.eql(['é X', 'é X']);
      expect(computed).to.equal(2);
    });
  }

  // File modes would not stop root, who may run these tests.
  it('works, and leaves no draft, where an entry cannot be written', () => {
    get('x');
    const file = entry();
    rmSync(file);
    mkdirSync(file);
    expect(get('x')).to.equal('é X');
    expect(readdirSync(directory)).to.have.length(1);
  });

  it('works where its folder cannot be made', () => {
    writeFileSync(directory, 'a file');
    expect([get('x'), get('x')]).to.eql(['é X', 'é X']);
  });

  it('lives in the nearest node_modules, unless DOUBLECAST_CACHE says otherwise', () => {
    const root = folderWith({ 'node_modules/x': '', 'app/a.js': '' });
    const at = (value: string) => withVariable('DOUBLECAST_CACHE', value, () => cacheDirectory(join(root, 'app')));
    expect(['', 'off', 'tmp'].map(at)).to.eql([
      join(root, 'node_modules/.cache/doublecast'),
      undefined,
      join(root, 'app/tmp'),
    ]);
  });
});
