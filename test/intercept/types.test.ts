import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

const USAGE = join(__dirname, 'types/usage.ts');
const OPTIONS = { strict: true, skipLibCheck: true, target: 'ES2023', module: 'Node20', types: ['node'] };

describe('the types of doublecast/intercept', () => {
  for (const experimentalDecorators of [false, true]) {
    it(`accept right code and refuse wrong code, with ${experimentalDecorators ? 'legacy' : 'standard'} decorators`, () => {
      const { options } = ts.convertCompilerOptionsFromJson({ ...OPTIONS, experimentalDecorators }, __dirname);
      const program = ts.createProgram([USAGE], options);
      const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(USAGE));
      expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).to.equal('');
    });
  }
});
