import { posix, win32 } from 'node:path';
import { expect } from 'chai';
import { selection } from '../../../src/agent/settings/selection';
import { repository, source } from '../hosts/folder';

const include = ['pg', 'lodash', '@acme/*', 'big/lib/**', '@jridgewell/*'];
const exclude = ['generated/**', './vendor', '**/*.min.js', 'app/[id]', 'pg/native', '../shared/old'];

const verdicts = {
  'src/a.js': 'instrumented',
  '.hidden/a b.js': 'instrumented',
  'my_node_modules/a.js': 'instrumented',
  'src/generated/a.js': 'instrumented',
  'vendors.js': 'instrumented',
  '../sibling/a.js': 'instrumented',
  '../shared/old/a.js': 'excluded',
  'generated/deep/.a.js': 'excluded',
  'vendor/a.js': 'excluded',
  'src/a.min.js': 'excluded',
  'app/[id]/page.js': 'excluded',
  'node_modules/other/a.js': 'dependency',
  'node_modules/pg-pool/a.js': 'dependency',
  'node_modules/pg/node_modules/other/a.js': 'dependency',
  'node_modules/big/dist/a.js': 'dependency',
  'node_modules/.pnpm/pg@8.0.0/node_modules/other/a.js': 'dependency',
  'node_modules/pg/lib/a.js': 'instrumented',
  'node_modules/big/lib/a.js': 'instrumented',
  'node_modules/@acme/db/a.js': 'instrumented',
  'node_modules/other/node_modules/pg/a.js': 'instrumented',
  'node_modules/.pnpm/pg@8.0.0/node_modules/pg/a.js': 'instrumented',
  '../node_modules/pg/a.js': 'instrumented',
  'node_modules/pg/native/a.js': 'excluded',
  'node_modules/lodash/lodash.js': 'instrumented',
  'node_modules/@jridgewell/trace-mapping/dist/index.js': 'doublecast',
};

describe('selection', () => {
  const places = [
    [posix, '/home/ann lee/app (2)'],
    [posix, '/lib/node_modules/tool/app'],
    [win32, 'C:\\Users\\Ann Lee\\app (2)'],
  ] as const;
  for (const [paths, root] of places) {
    it(`judges the files of a project in ${root}`, () => {
      const verdict = selection({ root, include, exclude }, paths);
      const actual = Object.keys(verdicts).map((file) => [file, verdict(paths.join(root, file))]);
      expect(Object.fromEntries(actual)).to.eql(verdicts);
    });
  }

  it('minds neither the case of a drive letter nor another drive', () => {
    const verdict = selection({ root: 'C:\\app', include, exclude }, win32);
    const files = ['c:\\app\\generated\\a.js', 'C:/app/generated/a.js', 'D:\\lib\\a.js', 'D:\\node_modules\\x\\a.js'];
    expect(files.map(verdict)).to.eql(['excluded', 'excluded', 'instrumented', 'dependency']);
  });

  it('leaves doublecast alone, linked or installed, whatever is included', () => {
    const verdict = selection({ root: repository, include: ['*'], exclude: [] });
    expect(verdict(source('index.ts'))).to.equal('doublecast');
    expect(verdict(`${repository}/node_modules/doublecast/dist/index.js`)).to.equal('doublecast');
    expect(verdict(`${repository}/node_modules/meriyah/index.js`)).to.equal('doublecast');
    expect(verdict(`${repository}/node_modules/lodash/index.js`)).to.equal('instrumented');
  });
});
