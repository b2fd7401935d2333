import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { folderWith, source, typescriptHook } from './hosts/folder';

describe('the cache', () => {
  it('gives parallel processes that fight over one entry their own results', async () => {
    const directory = join(folderWith(), 'cache');
    const script = `const { cached } = require(${JSON.stringify(source('agent/settings/cache.ts'))});
      const [directory, input] = process.argv.slice(1), output = input.repeat(200000);
      let right = 0;
      for (let turn = 0; turn < 200; turn++) right += cached(directory, 'a.js', input, () => output) === output;
      console.log(right);`;
    const run = (input: string) =>
      promisify(execFile)(process.execPath, ['-r', typescriptHook, '-e', script, directory, input]);
    const results = await Promise.all(['x', 'y'].map(run));
    expect(results.map(({ stdout }) => stdout.trim())).to.eql(['200', '200']);
    expect(readdirSync(directory)).to.have.length(1);
  });
});
