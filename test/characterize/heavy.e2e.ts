// The cases that start a process, or take seconds.
import childProcess from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGzip } from 'node:zlib';
import { expect } from 'chai';
import { refused, studio } from './support';

describe('a recording', () => {
  const stage = studio();
  const { run, files } = stage;

  it("has Node's streams, child processes and promisified functions", async () => {
    const work = async () => {
      await pipeline(fs.createReadStream(__filename), createGzip(), fs.createWriteStream(join(stage.dir, 'a.gz')));
      return promisify(childProcess.execFile)(process.execPath, ['-p', 'Math.random()']);
    };
    const [first, second] = [await run({ fs, childProcess }, work), await run({ fs, childProcess }, work)];
    expect(second).to.eql(first).and.have.property('stdout').that.matches(/^\d/);
  });

  it('is not written past the limits, and the code is stopped', async () => {
    const db = { each: (visit) => visit(), read: () => 'x'.repeat(2 ** 24), ping() {} };
    const recurse = () => db.each(recurse);
    await refused(run({ db }, recurse), 'nested 256 deep');
    await refused(
      run({ db }, () => [1, 2, 3, 4].map(() => db.read().length)),
      'larger than 64 MiB',
    );
    await refused(
      run({ db }, () => db.each(Buffer.allocUnsafe(2 ** 26 + 1))),
      'args[0] is larger than 64 MiB',
    );
    await refused(
      run({ db }, () => {
        for (;;) db.ping();
      }),
      'more than 100000 steps',
    );
    expect(files()).to.eql([]);
  });
});
