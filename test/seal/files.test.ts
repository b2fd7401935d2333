import fs, { unlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { finished } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { mockStatic, scope, seal, spyStatic, verify } from '../../src';
import { FILE_CHANGES } from '../../src/seal/guards/files';
import { entryAt } from '../../src/seal/guards/paths';
import { calledBack, refusalOf, sealed, useFolders } from './support';

describe('a seal on files', () => {
  const folders = useFolders();
  const { at } = folders;
  const temporary = (name) => join(folders.temporary, name);
  const ifLinux = process.platform === 'linux' ? it : it.skip;

  async function expectRefused(work, wanted, allow?) {
    const before = folders.state();
    const message = await refusalOf(work, allow);
    expect(folders.state()).to.eql(before);
    expect(message).to.match(wanted);
    return message;
  }

  const owner = [process.getuid(), process.getgid()];
  const CALLS = {
    writeFile: [() => [at('file'), 'new'], /a write to \S+\/file\./],
    appendFile: [() => [at('new'), Buffer.from('new')], /a write to \S+\/new\./],
    truncate: [() => [at('file')], /a write to \S+\/file\./],
    copyFile: [() => [at('file'), at('new')], /a copy to \S+\/new\./],
    cp: [() => [at('folder'), at('new'), { recursive: true }], /(a copy to|the creation of) \S+\/new\./],
    unlink: [() => [at('file')], /the removal of \S+\/file\./],
    rm: [() => [at('folder'), { recursive: true, force: true }], /the removal of \S+\/folder/],
    rmdir: [() => [at('empty')], /the removal of \S+\/empty\./],
    rename: [() => [at('file'), temporary('new')], /the renaming of \S+\/file\./],
    link: [() => [at('file'), temporary('new')], /a hard link to \S+\/file\./],
    symlink: [() => [at('file'), at('new')], /the creation of \S+\/new\./],
    mkdir: [() => [at('new/deep'), { recursive: true }], /the creation of \S+\/new\/deep\./],
    mkdtemp: [() => [at('new')], /the creation of \S+\/newXXXXXX\./],
    chmod: [() => [at('file'), 0o600], /a change to the attributes of \S+\/file\./],
    chown: [() => [at('file'), ...owner], /a change to the attributes of \S+\/file\./],
    lchown: [() => [at('file'), ...owner], /a change to the attributes of \S+\/file\./],
    utimes: [() => [at('file'), 1, 1], /a change to the attributes of \S+\/file\./],
    lutimes: [() => [at('file'), 1, 1], /a change to the attributes of \S+\/file\./],
  };
  const FORMS = {
    Sync: (name, args) => fs[`${name}Sync`](...args),
    ' with a callback': (name, args) => calledBack((done) => fs[name](...args, done)),
    ' with a promise': (name, args) => fs.promises[name](...args),
  };

  for (const [form, call] of Object.entries(FORMS)) {
    for (const [name, [args, wanted]] of Object.entries(CALLS)) {
      it(`refuses ${name}${form}, unless the path is allowed`, async () => {
        await expectRefused(() => call(name, args()), wanted);
        await sealed(() => call(name, args()), { paths: [folders.outside] });
      });
    }

    it(`refuses open${form} with each flag that can change a file`, async () => {
      const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = fs.constants;
      for (const flags of ['w', 'a', 'r+', O_WRONLY, O_RDWR, O_CREAT, O_TRUNC]) {
        await expectRefused(() => call('open', [at('file'), flags]), /a write to/);
      }
    });

    it(`lets readFile${form} read`, async () => {
      expect(await sealed(() => call('readFile', [at('file'), 'utf8']))).to.equal('kept');
    });
  }

  it('refuses a read whose flag would empty the file', async () => {
    await expectRefused(() => fs.readFileSync(at('file'), { encoding: 'utf8', flag: 'w+' }), /a write to/);
    await expectRefused(() => fs.promises.readFile(at('file'), { flag: 'w+' }), /a write to/);
  });

  it('refuses a stream', async () => {
    await expectRefused(() => finished(fs.createWriteStream(at('file')).end('new')), /a write to/);
  });

  it('refuses a move or a hard link out of the temporary folder', async () => {
    fs.writeFileSync(temporary('file'), 'new');
    await expectRefused(() => fs.renameSync(temporary('file'), at('new')), /a move to \S+\/new\./);
    await expectRefused(() => fs.linkSync(temporary('file'), at('new')), /the creation of \S+\/new\./);
  });

  it('refuses a function that was taken from the module before', async () => {
    const remove = unlinkSync;
    await expectRefused(() => remove(at('file')), /the removal/);
  });

  it('knows a relative path that has no folder, and one below the root', async () => {
    const folder = process.cwd();
    process.chdir(folders.outside);
    try {
      await expectRefused(() => fs.mkdirSync('new/deep', { recursive: true }), /tmp-not\/new\/deep\./);
    } finally {
      process.chdir(folder);
    }
    expect(entryAt('/')).to.equal('/');
  });

  ifLinux('lets a timer from before the seal write to a file that is open', async () => {
    const fd = fs.openSync(at('file'), 'w');
    setImmediate(fs.writeSync, fd, 'new');
    const handle = seal();
    await new Promise(setImmediate).finally(handle.restore);
    fs.closeSync(fd);
    expect(fs.readFileSync(at('file'), 'utf8')).to.equal('new');
  });

  it('leaves the work of mock-fs alone', async () => {
    const binding = process.binding('fs');
    binding._mockedBinding = {};
    await sealed(() => fs.unlinkSync(at('file'))).finally(() => delete binding._mockedBinding);
    expect(fs.existsSync(at('file'))).to.equal(false);
  });

  it('knows a path in every spelling', async () => {
    const bytes = Buffer.from(at('file'));
    const spellings = [bytes, new Uint8Array(bytes), pathToFileURL(at('file')), relative('.', at('file'))];
    for (const path of [...spellings, `${folders.temporary}/../tmp-not/file`]) {
      expect(await expectRefused(() => fs.writeFileSync(path, 'new'), /a write/)).to.include(`to ${at('file')}.`);
    }
  });

  it('follows links out of the temporary folder, but lets the links themselves go', async () => {
    fs.symlinkSync(at('file'), temporary('to-file'));
    fs.symlinkSync(at('folder'), temporary('to-folder'));
    fs.symlinkSync('../tmp-not/missing', temporary('dangling'));
    await expectRefused(() => fs.writeFileSync(temporary('to-file'), 'new'), /tmp-not\/file\./);
    await expectRefused(() => fs.unlinkSync(temporary('to-folder/inner')), /tmp-not\/folder\/inner\./);
    await expectRefused(() => fs.writeFileSync(temporary('dangling'), 'new'), /tmp-not\/missing\./);
    await sealed(() => {
      fs.lutimesSync(temporary('to-file'), 1, 1);
      for (const link of fs.readdirSync(folders.temporary)) fs.unlinkSync(temporary(link));
    });
    expect(fs.readdirSync(folders.temporary)).to.eql([]);
  });

  it("leaves a loop of links to Node's own error", async () => {
    fs.symlinkSync('loop', temporary('loop'));
    await sealed(() => expect(() => fs.writeFileSync(temporary('loop'), '')).to.throw('ELOOP'));
  });

  ifLinux('refuses changes through a descriptor or handle from before the seal', async () => {
    const handle = await fs.promises.open(at('file'), 'r+');
    const { fd } = handle;
    const bytes = Buffer.from('new');
    for (const change of [
      () => fs.writeSync(fd, 'new'),
      () => fs.writeSync(fd, bytes),
      () => fs.writevSync(fd, [bytes]),
      () => fs.writeFileSync(fd, 'new'),
      () => fs.ftruncateSync(fd),
      () => fs.fchmodSync(fd, 0o600),
      () => fs.fchownSync(fd, owner[0], owner[1]),
      () => fs.futimesSync(fd, 1, 1),
      () => calledBack((done) => fs.write(fd, 'new', done)),
      () => handle.write('new'),
      () => handle.writeFile('new'),
      () => handle.truncate(),
    ]) {
      await expectRefused(change, /tmp-not\/file\./);
    }
    expect(await sealed(() => fs.readFileSync(fd, 'utf8'))).to.equal('kept');
    await handle.close();
  });

  it('allows all inside the temporary folder, but not its removal', async () => {
    await sealed(async () => {
      const folder = fs.mkdtempSync(temporary('work'));
      fs.cpSync(at('folder'), join(folder, 'a/b'), { recursive: true });
      await finished(fs.createWriteStream(join(folder, 'a/b/inner')).end('new'));
      expect(fs.readFileSync(join(folder, 'a/b/inner'), 'utf8')).to.equal('new');
      await fs.promises.rm(folder, { recursive: true });
    });
    await expectRefused(() => fs.rmdirSync(folders.temporary), /the removal of \S+\/tmp\./);
  });

  it('allows what changes no file', () =>
    sealed(() => {
      fs.mkdirSync(at('folder'), { recursive: true });
      fs.writeFileSync('/dev/null', 'gone');
      expect(fs.writeSync(1, '') + fs.writeSync(2, '')).to.equal(0);
    }));

  it('allows a file or a folder, by any path to it, and nothing beside it', async () => {
    fs.symlinkSync(at('folder'), temporary('link'));
    for (const path of [relative('.', at('folder')), temporary('link'), `${at('folder')}/`, at('folder/new'), '/']) {
      await sealed(() => fs.writeFileSync(at('folder/new'), path), { paths: [at('empty'), path] });
      expect(fs.readFileSync(at('folder/new'), 'utf8')).to.equal(path);
    }
    await expectRefused(() => fs.mkdirSync(at('folder2')), /folder2/, { paths: [at('folder')] });
  });

  it('takes a mocked call for no effect, whichever came first', () => {
    for (const steps of [
      [seal, () => mockStatic(fs)],
      [() => mockStatic(fs), seal],
    ]) {
      scope(() => {
        for (const step of steps) step();
        fs.unlinkSync(at('file'));
        verify(fs).unlinkSync(at('file'));
      });
    }
  });

  it('refuses the real call behind a spy', () =>
    expectRefused(() => {
      spyStatic(fs);
      fs.unlinkSync(at('file'));
    }, /Through: node:fs\n/));

  it('has judged every function in the binding of this Node', () => {
    const HARMLESS =
      /^(getFormatOf|internalModule|legacyMain|read(Buffers|dir\w*|link)?$|[lf]?stat(fs)?$|f(data)?sync$|(access|close|existsSync|realpath|StatWatcher|FSReqCallback|FileHandle|WriteFileJob)$)/;
    const functions = Object.entries(process.binding('fs')).filter(([, value]) => typeof value === 'function');
    expect(functions.map(([name]) => name).filter((name) => !(name in FILE_CHANGES || HARMLESS.test(name)))).to.eql([]);
  });
});
