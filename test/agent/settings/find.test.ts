import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { findSettings } from '../../../src/agent/settings/find';
import { MisuseError } from '../../../src/errors/errors';
import { folderWith } from '../hosts/folder';

describe('findSettings', () => {
  it('gives the defaults, rooted at the nearest package.json', () => {
    const root = folderWith({ 'package.json': {}, 'test/a.js': '' });
    expect(findSettings(join(root, 'test'))).to.eql({ root, include: [], exclude: [] });
  });

  it('gives the defaults where there is no package.json', () => {
    const root = folderWith();
    expect(findSettings(root)).to.eql({ root, include: [], exclude: [] });
  });

  it("takes a monorepo's settings for a package that has none, and a package's own first", () => {
    const root = folderWith({
      'package.json': { doublecast: { include: ['outer'] } },
      'a/package.json': {},
      'b/package.json': { doublecast: { exclude: ['inner'] } },
    });
    expect(findSettings(join(root, 'a'))).to.eql({
      root,
      file: join(root, 'package.json'),
      include: ['outer'],
      exclude: [],
    });
    expect(findSettings(join(root, 'b'))).to.deep.include({ root: join(root, 'b'), include: [], exclude: ['inner'] });
  });

  it('follows a link to the project', () => {
    const root = folderWith({ 'package.json': {} });
    const link = join(folderWith(), 'link');
    symlinkSync(root, link, 'junction');
    expect(findSettings(link).root).to.equal(root);
  });

  it('passes over a broken package.json above the project', () => {
    const root = folderWith({ 'package.json': '{ broken', 'app/package.json': {} });
    expect(findSettings(join(root, 'app')).root).to.equal(join(root, 'app'));
  });

  it('reads a byte-order mark, CRLF, backslashes, stray spaces and trailing slashes', () => {
    const text = '\uFEFF{\r\n"doublecast": { "include": [" pg "], "exclude": ["src\\\\généré\\\\"] }\r\n}';
    expect(findSettings(folderWith({ 'package.json': text }))).to.deep.include({
      include: ['pg'],
      exclude: ['src/généré'],
    });
  });

  const mistakes: [string | Buffer | object, string][] = [
    ['{ "doublecast": ', 'cannot read its settings'],
    [Buffer.from('\uFEFF{}', 'utf16le'), 'valid JSON, in UTF-8'],
    [Buffer.from('{ "doublecast": { "exclude": ["généré"] } }', 'latin1'), 'bytes that are not UTF-8'],
    [{ doubleCast: {} }, 'under "doubleCast", but'],
    [{ doublecast: ['pg'] }, 'must be an object, not ["pg"]'],
    [{ doublecast: null }, 'must be an object, not null'],
    [
      { doublecast: { includes: [] } },
      '"includes" is not a doublecast setting. The settings are "include" and "exclude"',
    ],
    [{ doublecast: { include: 'pg' } }, '"doublecast.include" must be an array of non-empty strings, not "pg"'],
    [{ doublecast: { exclude: [''] } }, '"doublecast.exclude" must be an array of non-empty strings'],
    [{ doublecast: { exclude: [1] } }, 'not [1]'],
    [{ doublecast: { exclude: ['!keep.js'] } }, 'negated pattern "!keep.js"'],
    [{ doublecast: { exclude: ['C:\\app\\generated'] } }, 'absolute path "C:/app/generated"'],
    [{ doublecast: { include: ['./src'] } }, '"./src" is a path'],
    [{ doublecast: { include: ['node_modules/pg'] } }, '"node_modules/pg" is a path'],
    [{ doublecast: { include: ['pretty-format/build'] } }, '"pretty-format", which doublecast itself runs on'],
    [{ doublecast: { include: ['doublecast'] } }, '"doublecast", which doublecast itself runs on'],
  ];
  for (const [manifest, message] of mistakes) {
    it(`refuses with: ${message}`, () => {
      const root = folderWith({ 'package.json': manifest });
      expect(() => findSettings(root))
        .to.throw(MisuseError, message)
        .that.has.property('message')
        .that.contains(`Where: ${join(root, 'package.json')}`);
    });
  }
});
