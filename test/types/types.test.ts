import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

const paths = {
  doublecast: [join(__dirname, '../../src/index.ts')],
  'doublecast/*': [join(__dirname, '../../src/entries/*.ts')],
};
const settings = { strict: true, skipLibCheck: true, target: 'ES2023', module: 'Node20', types: ['node'], paths };

const files = readdirSync(__dirname, { recursive: true, encoding: 'utf8' })
  .filter((name) => /(?<!\.test|\.e2e)\.[cm]?ts$/.test(name))
  .map((name) => join(__dirname, name));
const withDecorators = files.filter((file) => /^\s*@\w/m.test(readFileSync(file, 'utf8')));

for (const [title, roots, experimentalDecorators] of [
  ['the types of doublecast', files, false],
  ['the types of doublecast, with legacy decorators', withDecorators, true],
] as const) {
  describe(title, () => {
    const { options } = ts.convertCompilerOptionsFromJson({ ...settings, experimentalDecorators }, __dirname);
    let program: ts.Program;
    before(() => {
      program = ts.createProgram(roots, options);
    });

    for (const file of roots) {
      it(`accept right code and refuse wrong code: ${file.slice(__dirname.length + 1)}`, () => {
        const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
        expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).to.equal('');
      });
    }
  });
}
