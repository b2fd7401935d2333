import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { compile } from '../../src/cli/compile';
import { MisuseError } from '../../src/errors/errors';
import { folderWith, repository } from '../agent/hosts/folder';

describe('compile', () => {
  it('uses esbuild in a project that has no TypeScript', () => {
    const project = folderWith();
    mkdirSync(join(project, 'node_modules'));
    symlinkSync(join(repository, 'node_modules/esbuild'), join(project, 'node_modules/esbuild'), 'junction');
    const file = join(project, 'a.ts');
    expect(compile('let a: number = 1;', file)).to.match(/^let a = 1;/);
    expect(() => compile('let a: = 1;', file)).to.throw(MisuseError, `Cannot parse ${file}`);
  });
});
