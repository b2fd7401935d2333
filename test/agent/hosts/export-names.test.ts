import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { exportNamesOf, namesImportedIn } from '../../../src/agent/hosts/modules/export-names';
import { dependsOnBuiltIn, dependsOnPackage } from '../../../src/modules/registry/packages';
import { folderWith } from './folder';

const resolve = (specifier: string, from: string) => [
  specifier.startsWith('.') ? join(dirname(from), specifier) : specifier,
];

describe('the export names of a module that does not run', () => {
  const namesIn = (files: Record<string, string>) =>
    exportNamesOf([join(folderWith(files), Object.keys(files)[0])], resolve);

  it('come from either syntax, through re-exports and their cycles', () => {
    const files = {
      'a.ts': "\uFEFFexport type T = 1;\r\nexport const a: T = 1;\r\nexport * from './b.js';",
      'b.js': "exports.b = 1; __exportStar(require('./a.ts'), exports);",
    };
    expect(namesIn(files)).to.have.members(['a', 'b']);
  });

  it('come from a built-in', () => {
    expect(namesIn({ 'a.js': "export * from 'node:os';" })).to.include('hostname');
  });

  it('are none for what cannot be read', () => {
    expect(namesIn({ 'a.js': 'exports.a = "' })).to.eql([]);
  });

  it('are completed by what the importer names', () => {
    const source = "import x, { a, /* c, */ b as c } from 'm'; export { d } from 'm'; import { e } from 'other';";
    expect(namesImportedIn(source, 'm')).to.eql(['a', 'b', 'd']);
  });
});

describe('the packages that lead to a mocked module', () => {
  const folder = folderWith({
    'node_modules/orm/package.json': { dependencies: { '@db/pool': '1', mocha: '1' } },
    'node_modules/@db/pool/package.json': { dependencies: { orm: '1' }, peerDependenciesMeta: { pg: {} } },
    'node_modules/@db/pool/lib/tls.js': "import { connect } from 'node:tls';",
    'node_modules/@db/pool/test/a.js': "require('child_process');",
    'node_modules/mocha/package.json': { dependencies: { debug: '1' } },
    'node_modules/broken/package.json': '{',
  });
  const inPackage = (name: string) => join(folder, 'node_modules', name, 'index.js');

  it('are found by their manifests, at any depth', () => {
    const names = ['orm', '@db/pool', 'pg', 'debug', 'other'];
    expect(names.filter((name) => dependsOnPackage(inPackage('orm'), name))).to.eql(['orm', '@db/pool', 'pg']);
  });

  it('are found by their text, for a built-in', () => {
    expect(['node:tls', 'node:child_process'].filter((name) => dependsOnBuiltIn(inPackage('orm'), name))).to.eql([
      'node:tls',
    ]);
  });

  it('are never the runner, nor one whose manifest is broken', () => {
    expect(['mocha', 'broken'].filter((name) => dependsOnPackage(inPackage(name), 'debug'))).to.eql([]);
  });
});
