import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ES2022, tsconfig } from './everywhere/configs';
import { passed, Workspace } from './everywhere/workspace';
import { repository } from './support/project';
import { NEWEST } from './verdicts/runners';

/** The configurations that docs/setup-*.md quote, each with the command that runs it. */
const SET_UPS = {
  'mocha-ts-node': 'mocha',
  'mocha-tsx': 'mocha',
  'jest-ts': 'jest',
  'jest-swc': 'jest',
  'jest-projects': 'jest',
  vitest: 'vitest run',
  'vitest-projects': 'vitest run',
};

const SOURCES = {
  'test/shop.ts': `export class Till {
  static { if (Date.now() > 0) throw new Error('no drawer'); }
  total(): number { throw new Error('no scanner'); }
}
export const checkout = () => new Till().total();`,
  'test/shop.spec.ts': `import { strictEqual } from 'node:assert';
import { mockConstruction, stubStaticInitializer, when } from 'doublecast';
import { checkout, Till } from './shop';
stubStaticInitializer('Till');
for (const total of [1, 2]) {
  it('has the agent, and a scope of its own: ' + total, () => {
    when(mockConstruction(Till).anyInstance.total()).thenReturn(total);
    strictEqual(checkout(), total);
  });
}`,
};

function expectToWork(folder: Workspace): void {
  const { status, output } = folder.write(SOURCES).run();
  expect(status, output).to.equal(0);
  expect(passed(output), output).to.equal(2);
  const doctor = folder.run('doublecast doctor');
  expect(doctor.status, doctor.output).to.equal(0);
  expect(doctor.output).to.include('a trial passed');
}

describe('the documented set-ups run, and the doctor agrees', () => {
  for (const [name, command] of Object.entries(SET_UPS)) {
    it(name, function () {
      const manifest = JSON.stringify({ devDependencies: { [command.split(' ')[0]]: '*' } });
      const files = { ...tsconfig(ES2022), 'package.json': manifest };
      const folder = new Workspace(this, {
        form: 'TypeScript',
        command,
        files,
        ...(name === 'vitest-projects' && NEWEST),
      });
      folder.project.copy(`test/e2e/everywhere/setups/${name}`);
      expectToWork(folder);
    });
  }

  const page = readFileSync(join(repository, 'docs/setup-node-test.md'), 'utf8');
  for (const [, command] of page.matchAll(/`(node --import [^`]*\.ts[^`]*)`/g)) {
    it(command, function () {
      const files = { 'package.json': JSON.stringify({ type: 'module', scripts: { test: command } }) };
      expectToWork(new Workspace(this, { form: 'TypeScript modules', command, files, node: 24 }));
    });
  }
});
