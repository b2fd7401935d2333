import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { version } from '../../package.json';
import { main } from '../../src/cli/commands/main';
import { isInstrumented, withoutInsertions } from '../../src/replace/runtime/marks';
import { folderWith, repository } from '../agent/hosts/folder';

function run(args: string[], cwd = repository) {
  const result = { code: -1, out: '', err: '' };
  result.code = main(args, { cwd, out: (text) => (result.out += text), err: (text) => (result.err += text) });
  return result;
}

describe('the command line', () => {
  it('lists its commands', () => {
    for (const args of [['--help'], ['-h'], ['help']]) {
      expect(run(args)).to.include({ code: 0, err: '' });
      expect(run(args).out)
        .to.match(/^ {2}doctor +Check/m)
        .and.match(/^ {2}instrument FILE +Print/m);
    }
    expect(run([])).to.eql({ code: 2, out: '', err: run(['--help']).out });
  });

  it('explains each command', () => {
    expect(run(['doctor', '--help']))
      .to.include({ code: 0 })
      .and.have.property('out')
      .that.contains('Usage: doublecast doctor\n');
    expect(run(['help', 'instrument']).out).to.contain('Usage: doublecast instrument FILE\n');
  });

  it('gives its version', () => {
    expect(run(['--version'])).to.eql({ code: 0, out: `${version}\n`, err: '' });
  });

  const mistakes: [string[], string][] = [
    [['docter'], '"docter" is not a doublecast command. The commands are: doctor, instrument'],
    [['constructor'], '"constructor" is not a doublecast command'],
    [['doctor', '--fix'], '--fix is not a doublecast option'],
    [['doctor', 'now'], '"now" is one argument too many.\nUsage: doublecast doctor'],
    [['instrument'], 'FILE is missing.\nUsage: doublecast instrument FILE'],
  ];
  for (const [args, message] of mistakes) {
    it(`exits with 2 for: ${args.join(' ')}`, () => {
      expect(run(args)).to.include({ code: 2, out: '' }).and.have.property('err').that.contains(message);
    });
  }
});

describe('doublecast instrument', () => {
  const project = folderWith({
    'package.json': { doublecast: { exclude: ['generated'] } },
    'a b.js': 'new Date();\n',
    'generated/a.js': 'new Date();\n',
    'broken.js': 'a b',
    'bare.tsx': 'let a: number;',
    'typed/tsconfig.json': { compilerOptions: { target: 'ES5' } },
    'typed/a.ts': 'const now: Date = new Date();',
    'typed/broken.ts': 'const now: = 1;',
  });
  mkdirSync(join(project, 'typed/node_modules'));
  symlinkSync(join(repository, 'node_modules/typescript'), join(project, 'typed/node_modules/typescript'), 'junction');

  it('prints the rewritten source', () => {
    const { code, out, err } = run(['instrument', 'a b.js'], project);
    expect([code, err, withoutInsertions(out).trim()]).to.eql([0, '', 'new Date();']);
    expect(out).to.satisfy(isInstrumented);
  });

  it("compiles TypeScript with the project's compiler and options", () => {
    const { out } = run(['instrument', 'typed/a.ts'], project);
    expect(withoutInsertions(out).trim()).to.equal('var now = new Date();');
    expect(out).to.satisfy(isInstrumented);
  });

  it('says so when a test run would leave the file alone', () => {
    expect(run(['instrument', 'generated/a.js'], project))
      .to.include({ code: 0 })
      .and.have.property('err')
      .that.contains('"exclude"');
  });

  const failures = {
    'missing.js': 'there is no such file',
    generated: 'it is a folder',
    'broken.js': 'Cannot parse',
    'typed/broken.ts': 'Type expected',
    'bare.tsx': 'Install typescript',
  };
  for (const [file, message] of Object.entries(failures)) {
    it(`exits with 1 for ${file}`, () => {
      const { code, out, err } = run(['instrument', file], project);
      expect([code, out]).to.eql([1, '']);
      expect(err).to.contain(message).and.contain(join(project, file));
    });
  }
});
