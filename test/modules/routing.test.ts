// The rules that every host shares, asked directly. test/e2e/modules.e2e.ts has them under the real loaders.
import { resolve } from 'node:path';
import { expect } from 'chai';
import { loadFresh, mockModule, scope } from '../../src';
import { type ModuleHost, moduleHost, setModuleHost } from '../../src/modules/registry/host';
import { route } from '../../src/modules/registry/route';
import { state } from '../../src/replace/runtime/state';
import { withAgent } from '../agent/support/load';
import { expectMisuse, scoped } from '../support/checks';

describe('where an import leads', () => {
  let projects = 0;
  let files: Record<string, string>;
  let before: ModuleHost;
  withAgent(__filename);
  beforeEach(() => {
    const folder = resolve(`/routed/${++projects}`);
    files = {
      './orders': resolve(folder, 'orders.js'),
      './db': resolve(folder, 'db.js'),
      './prices': resolve(folder, 'prices.js'),
      './itself': __filename,
      chalk: resolve(folder, 'node_modules/chalk/index.js'),
    };
    before = moduleHost();
    setModuleHost({
      resolve: (specifier) => [files[specifier] ?? []].flat(),
      kindOf: (file) => (file.startsWith('node:') ? 'built-in' : file === files.chalk ? 'dependency' : 'project'),
      staticImports: () => [],
      exportNames: () => ['query'],
      loadedCommonJs: () => [],
    });
  });
  afterEach(() => setModuleHost(before));

  const ask = (importer, specifier): any => route({ ...importer, isLoading: true }, specifier, () => files[specifier]);
  const fromTest = (specifier) => ask({ file: __filename, set: undefined }, specifier);
  const shared = (specifier) => ({ file: files[specifier], set: undefined });

  it('to the mock, for as long as its scope lasts', () => {
    scope(() => {
      const db = mockModule('./db', { exports: { port: 5 } });
      expect(ask(shared('./orders'), './db').mock.exports.value === db).to.equal(true);
      expect(db.port).to.equal(5);
    });
    expect(ask(shared('./orders'), './db')).to.equal(undefined);
  });

  scoped('to a copy of a module that takes the mock, and to the shared one of a module that does not', () => {
    state.files.add(files['./prices']);
    ask(shared('./prices'), 'chalk');
    mockModule('./db');
    expect(fromTest('./orders').file).to.equal(files['./orders']);
    expect(fromTest('./prices')).to.equal(undefined);
  });

  scoped('to the mock of a module that has no file, if it is virtual', () => {
    expectMisuse(() => mockModule('native'), "mockModule('native', { virtual: true })");
    const native = mockModule('native', { virtual: true });
    expect(ask(shared('./orders'), 'native').mock.exports.value === native).to.equal(true);
  });

  scoped('to new copies of the project for each loadFresh, and to shared packages', () => {
    const [first, second] = [1, 2].map(() => loadFresh(() => fromTest('./orders')));
    expect(first.set.id).not.to.equal(second.set.id);
    expect(ask(first, './db').set.id).to.equal(first.set.id);
    expect(ask(first, 'chalk')).to.equal(undefined);
    expect(ask(first, 'node:path')).to.equal(undefined);
  });

  scoped('to the shared module where the test file imports it too, unless "also" names it', () => {
    fromTest('./db');
    const load = (also) => loadFresh(() => fromTest('./orders'), { also });
    expect(ask(load([]), './db')).to.equal(undefined);
    expect(ask(load(['./db']), './db').file).to.equal(files['./db']);
    expect(ask(load(['chalk']), 'chalk').file).to.equal(files.chalk);
  });

  describe('is left as it was by', () => {
    afterEach(() => expect(ask(shared('./orders'), './prices')).to.equal(undefined));

    scoped('a mock of the calling file', () => expectMisuse(() => mockModule('./itself'), 'the calling file'));

    scoped('a second set of exports in one scope', () => {
      const db = mockModule('./db', { exports: { port: 5 } });
      expectMisuse(() => mockModule('./db', { exports: { port: 6 } }), 'is mocked in this scope already');
      expect(db.port).to.equal(5);
    });

    scoped('a loadFresh that loads nothing', () => expectMisuse(() => loadFresh(() => 1), 'loaded no module'));

    scoped('a loadFresh that throws', () => {
      expect(() => loadFresh(() => fromTest('./orders') && JSON.parse('{'))).to.throw(SyntaxError);
    });

    scoped('an "also" that names nothing', () => {
      expectMisuse(() => loadFresh(() => fromTest('./orders'), { also: ['./gone'] }), "cannot find './gone'");
    });
  });

  scoped('cannot be changed under a runner whose loader is out of reach', () => {
    setModuleHost(undefined);
    expectMisuse(() => mockModule('./db'), 'cannot reach the module loader');
    expectMisuse(() => loadFresh(() => 1), 'cannot reach the module loader');
  });
});
