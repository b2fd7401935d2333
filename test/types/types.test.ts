import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';

describe('the types of doublecast', () => {
  it('accept right code and refuse wrong code', () => {
    const file = join(__dirname, 'core.ts');
    const paths = { doublecast: [join(__dirname, '../../src/index.ts')] };
    const settings = { strict: true, skipLibCheck: true, target: 'ES2023', module: 'Node20', types: ['node'], paths };
    const { options } = ts.convertCompilerOptionsFromJson(settings, __dirname);
    const program = ts.createProgram([file], options);
    const errors = ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
    expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).to.equal('');
  });
});
