import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { mapOf, withInlineMap, withSources } from '../../src/agent/source-maps';
import { folderWith } from './hosts/folder';

describe('withSources', () => {
  it('reads the texts that a map leaves out, by path or URL', () => {
    const folder = folderWith({ 'src/a.ts': 'a', 'src/b.ts': 'b' });
    const sources = ['given.ts', 'a.ts', pathToFileURL(join(folder, 'src/b.ts')).href, 'missing.ts'];
    const map = withSources({ sources, sourceRoot: '../src', sourcesContent: ['given'] }, join(folder, 'dist/a.js'));
    expect(map.sourcesContent).to.eql(['given', 'a', 'b', null]);
  });
});

describe('withInlineMap', () => {
  it("takes the place of the compiler's comment", () => {
    const map = { sources: ['é.ts'], mappings: 'AAAA' };
    const code = withInlineMap('f();\n//# sourceMappingURL=old.map', map);
    expect(code)
      .to.match(/^f\(\);/)
      .and.not.contain('old.map');
    expect(mapOf(code, '/a.js')).to.eql(map);
  });
});
