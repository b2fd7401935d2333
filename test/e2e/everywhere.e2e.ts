import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import type { Context } from 'mocha';
import { type MatrixRow, ROWS } from './everywhere/rows';
import { passed, Workspace } from './everywhere/workspace';
import type { Outcome } from './support/project';

const LEGACY_TESTS = 8;

function workspace(test: Context, row: MatrixRow, settings: object = { include: ['legacy-driver'] }): Workspace {
  const folder = new Workspace(test, row, settings).add('spec/legacy.spec.ts', 'spec/legacy.ts', 'spec/mailer.ts');
  if (row.target) folder.add('spec/decorated.spec.ts', 'spec/decorated.ts');
  return folder.addPackage('plain-client');
}

function expectAllToPass({ status, output }: Outcome, row: MatrixRow): void {
  expect(status, output).to.equal(0);
  expect(passed(output), output).to.equal(LEGACY_TESTS + (row.target ? 1 : 0));
  expect(output).not.to.match(/DoublecastWarning|stripTypeScriptTypes/);
}

const ONE_PER_RUNNER = [
  /26: Mocha, CommonJS/,
  /20: node:test, ES modules$/,
  /30: no configuration/,
  /5: default pool$/,
].map((title) => ROWS.find((row) => title.test(row.title)) as MatrixRow);

describe('the legacy spec', () => {
  for (const row of ROWS) {
    it(`passes under ${row.title}`, function () {
      expectAllToPass(workspace(this, row).addPackage('legacy-driver').run(), row);
    });
  }

  for (const row of ONE_PER_RUNNER) {
    describe(row.title, () => {
      const link = (folder: Workspace, target: string) =>
        symlinkSync(
          join(folder.project.directory, target),
          join(folder.project.directory, 'node_modules/legacy-driver'),
          'junction',
        );

      it('fails without the agent', function () {
        const plain = row.command.replace(/--\w+ doublecast\/\S+/, '');
        const { status, output } = workspace(this, row).addPackage('legacy-driver').run(plain, { AGENT: 'off' });
        expect(status).not.to.equal(0);
        expect(output).to.contain('driver binding missing');
      });

      it('fails when the dependency is not included', function () {
        const { status, output } = workspace(this, row, {}).addPackage('legacy-driver').run();
        expect(status).not.to.equal(0);
        expect(output).to.contain('driver binding missing');
      });

      it('fails when the legacy file is excluded', function () {
        const settings = { include: ['legacy-driver'], exclude: ['legacy.js'] };
        const { status, output } = workspace(this, row, settings).addPackage('legacy-driver').run();
        expect(status).not.to.equal(0);
        expect(output).to.contain('native library missing');
      });

      it('stops at a wrong key in the settings', function () {
        const { status, output } = workspace(this, row, { includes: [] }).run();
        expect(status).not.to.equal(0);
        expect(output).to.contain('"includes" is not a doublecast setting');
      });

      it("passes in pnpm's layout, and again from the cache", function () {
        const store = 'node_modules/.pnpm/legacy-driver@1.0.0/node_modules/legacy-driver';
        const folder = workspace(this, row).addPackage('legacy-driver', store);
        link(folder, store);
        expectAllToPass(folder.run(), row);
        expectAllToPass(folder.run(), row);
      });

      it('passes with the dependency as a linked workspace, which needs no entry', function () {
        const folder = workspace(this, row, {}).addPackage('legacy-driver', 'packages/the driver');
        link(folder, 'packages/the driver');
        expectAllToPass(folder.run(), row);
      });
    });
  }
});
