import { join } from 'node:path';
import { expect } from 'chai';
import { vitestPlugin } from '../../../src/agent/hosts/vitest';
import { isInstrumented } from '../../../src/replace/runtime/marks';
import { folderWith, source, warningsDuring } from './folder';

const SET_UP = source('entries/vitest-agent.ts');

describe('the Vitest plugin', () => {
  const root = folderWith({
    'package.json': { doublecast: { include: ['pg'], exclude: ['generated'] } },
    'node_modules/pg/index.js': 'new Date();',
  });
  const plugin: any = vitestPlugin(['scopes']);
  const config: any = { root, test: { setupFiles: 'mine', env: { A: '1' } } };
  const transform = (id: string, code = 'new Date()') =>
    plugin.transform.handler.call({ getCombinedSourcemap: () => ({ mappings: '' }) }, code, id);
  before(() => plugin.config(config));

  it("puts its set-up files before the user's, once", () => {
    plugin.config(config);
    expect(config.test).to.eql({ setupFiles: [SET_UP, 'scopes', 'mine'], env: { A: '1', DOUBLECAST_ROOT: root } });
  });

  it('instruments the selected code, with a source map', () => {
    for (const file of ['a.ts', 'a.vue?vue&type=script', 'node_modules/pg/a.js?v=1']) {
      const { code, map } = transform(join(root, file));
      expect(code, file).to.satisfy(isInstrumented);
      expect(map.mappings).not.to.equal('');
    }
  });

  it('leaves other modules alone', () => {
    const files = ['generated/a.ts', 'node_modules/other/a.js', 'a.json', 'a.css'].map((file) => join(root, file));
    for (const id of [...files, '\0virtual', 'virtual:a']) expect(transform(id), id).to.equal(null);
  });

  it('stays out of a build and of the development server', () => {
    const applies = (command: string, mode: string) => plugin.apply({}, { command, mode });
    expect([applies('serve', 'test'), applies('serve', 'development'), applies('build', 'test')]).to.eql([
      true,
      false,
      false,
    ]);
  });

  it('warns of what the parser rejects', async () => {
    const warnings = await warningsDuring(() => expect(transform(join(root, 'odd.js'), 'a b')).to.equal(null));
    expect(warnings.join()).to.contain(`cannot parse ${join(root, 'odd.js')}`);
  });
});
