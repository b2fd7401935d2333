import fs from 'node:fs';
import { join } from 'node:path';
import vm from 'node:vm';
import { expect } from 'chai';
import { scope, seal } from '../../src';
import { expectMisuse } from '../support/checks';
import { refusalOf, sealed, useFolders } from './support';

describe('a seal, where other code than the project acts', () => {
  const folders = useFolders();

  function packageNamed(name) {
    const folder = join(folders.temporary, 'node_modules', name);
    fs.mkdirSync(folder, { recursive: true });
    const source = `exports.write = (file) => require('fs').writeFileSync(file, '');
      exports.writeLater = async (file) => { await null; await null; exports.write(file); };
      exports.call = (work) => work();`;
    fs.writeFileSync(join(folder, 'index.js'), source);
    return require(folder);
  }

  it('lets a snapshot library write, now or later', async () => {
    const library = packageNamed('jest-snapshot');
    await sealed(() => library.write(folders.at('now')) ?? library.writeLater(folders.at('later')));
    expect(fs.readdirSync(folders.outside)).to.include.members(['now', 'later']);
  });

  it('names the package, and the line that called it rather than the one that awaits it', async () => {
    const driver = packageNamed('driver');
    const inFile = (filename, source) => vm.runInThisContext(source, { filename });
    const save = inFile('/app/orders.js', '(driver, file) => driver.writeLater(file)');
    const message = await refusalOf(() => save(driver, folders.at('new')));
    expect(message).to.include("Where: /app/orders.js:1:26\nThrough: driver\nMock it: mockModule('driver')\n");
  });

  it('does not name a package that called the project', async () => {
    const router = packageNamed('router');
    expect(await refusalOf(() => router.call(() => fs.unlinkSync(folders.at('file'))))).to.include(
      'Through: node:fs\n',
    );
  });

  describe('in a sandbox', () => {
    const { runInThisContext } = vm;
    beforeEach(() => {
      vm.runInThisContext = (name) => (name === 'globalThis' ? {} : runInThisContext(name));
    });
    afterEach(() => {
      vm.runInThisContext = runInThisContext;
    });

    it('needs a scope', () => {
      expectMisuse(seal, /no scope to end with[\s\S]*setupFilesAfterEnv/);
    });

    it("takes its guards off with the outermost scope, and not with the test's", () => {
      const { unlink } = process.binding('fs');
      scope(() => {
        scope(() => scope(() => seal()));
        expect(process.binding('fs').unlink).not.to.equal(unlink);
      });
      expect(process.binding('fs').unlink).to.equal(unlink);
    });
  });

  it('keeps its guards on outside a sandbox, and leaves deprecation warnings as they were', () => {
    const { unlink } = process.binding('fs');
    scope(() => seal());
    expect(process.binding('fs').unlink).not.to.equal(unlink);
    expect(process.noDeprecation).not.to.equal(true);
  });
});
