import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

describe('the types of doublecast', () => {
  for (const [name, experimentalDecorators] of [
    ['core.ts', false],
    ['intercept.ts', false],
    ['intercept.ts', true],
  ] as const) {
    it(`accept right code and refuse wrong code: ${name}${experimentalDecorators ? ', legacy decorators' : ''}`, () => {
      const file = join(__dirname, name);
      const paths = {
        doublecast: [join(__dirname, '../../src/index.ts')],
        'doublecast/*': [join(__dirname, '../../src/entries/*.ts')],
      };
      const settings = { strict: true, skipLibCheck: true, target: 'ES2023', module: 'Node20', types: ['node'], paths };
      const { options } = ts.convertCompilerOptionsFromJson({ ...settings, experimentalDecorators }, __dirname);
      const program = ts.createProgram([file], options);
      const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
      expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).to.equal('');
    });
  }
});
