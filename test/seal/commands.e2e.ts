import childProcess from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { basename } from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { refusalOf, sealed, useFolders } from './support';

const { exec, execFile, execFileSync, execSync, fork, spawn, spawnSync } = childProcess;
const node = process.execPath;

describe('a seal on child processes', () => {
  const folders = useFolders();

  const FORMS = {
    spawn: (script) => once(spawn(node, [script]), 'close'),
    'spawn with a shell': (script) => once(spawn(`"${node}" ${script}`, { shell: true }), 'close'),
    spawnSync: (script) => spawnSync(node, [script]),
    exec: (script) => once(exec(`"${node}" ${script}`), 'close'),
    'promisified exec': (script) => promisify(exec)(`"${node}" ${script}`),
    execSync: (script) => execSync(`"${node}" ${script}`),
    execFile: (script) => once(execFile(node, [script]), 'close'),
    execFileSync: (script) => execFileSync(node, [script]),
    fork: (script) => once(fork(script, { execArgv: [] }), 'close'),
  };
  for (const [form, start] of Object.entries(FORMS)) {
    it(`refuses ${form}, unless the program is allowed`, async () => {
      const script = folders.at('mark.cjs');
      fs.writeFileSync(script, "require('fs').writeFileSync(__filename, 'ran')");
      const message = await refusalOf(() => start(script), { commands: ['git'] });
      expect(message).to.match(/refused the command `\S+ \S+mark\.cjs`\.\nWhere: .*\nThrough: node:child_process\n/);
      expect(fs.readFileSync(script, 'utf8')).not.to.equal('ran');
      await sealed(() => start(script), { commands: ['git', basename(node)] });
      expect(fs.readFileSync(script, 'utf8')).to.equal('ran');
    });
  }

  const run = (line) => () => execSync(line, { encoding: 'utf8', cwd: folders.temporary });

  it('allows by whole words from the start', async () => {
    for (const allowed of ['echo', 'echo one', 'echo one two']) {
      expect(await sealed(run('echo one two'), { commands: [allowed] })).to.equal('one two\n');
    }
    const message = await refusalOf(run('echo one two'), { commands: ['ech', 'echo on', 'one', 'sh'] });
    expect(message).to.include("commands: ['echo']");
  });

  it('knows a program whose path has a space in it', async () => {
    const program = folders.at('my tools/say');
    fs.mkdirSync(folders.at('my tools'));
    fs.symlinkSync('/bin/echo', program);
    for (const start of [() => execFileSync(program, ['hi']), run(` "${program}" hi`)]) {
      expect(await refusalOf(start, { commands: ['my'] })).to.include(`commands: ['${program}']`);
      for (const allowed of ['say hi', program])
        expect(String(await sealed(start, { commands: [allowed] }))).to.equal('hi\n');
    }
  });

  it('allows a line that does more than run one program only in full', async () => {
    for (const line of [
      'echo a && echo b',
      'echo a; echo b',
      'echo a | cat',
      'echo a\necho b',
      'echo a > file',
      'echo $(echo b)',
      'echo "$(echo b)"',
      'echo "`echo b`"',
      "echo \\'; echo b \\'",
    ]) {
      const [, entry] = /commands: \[(.*)\]/.exec(await refusalOf(run(line), { commands: ['echo'] }));
      expect(new Function(`return ${entry}`)()).to.equal(line);
      await sealed(run(line), { commands: [line] });
    }
  });

  it("reads a shell's text only from the arguments that Node gives a shell", async () => {
    const windowsShell = folders.at('cmd.exe');
    for (const [file, args, shown] of [
      ['/bin/sh', ['-c', 'true'], 'true'],
      ['/bin/sh', ['-e', 'true'], '/bin/sh -e true'],
      ['/bin/sh', ['-c', 'true', 'name'], '/bin/sh -c true name'],
      [windowsShell, ['/d', '/s', '/c', '"dir /w"'], 'dir /w'],
      [windowsShell, ['/d', '/s', '/k', 'dir'], `${windowsShell} /d /s /k dir`],
      [windowsShell, ['/d', '/s', '/c', 'dir', '/w'], `${windowsShell} /d /s /c dir /w`],
    ]) {
      expect(await refusalOf(() => spawnSync(file, args))).to.include(`the command \`${shown}\`.`);
    }
  });

  it('does not take quoted text or plain arguments for more programs', async () => {
    const allow = { commands: ['echo'] };
    expect(await sealed(run(`echo "a; (b)" 'c | $(d)' e\\; 2>&1`), allow)).to.equal('a; (b) c | $(d) e;\n');
    expect(String(await sealed(() => execFileSync('echo', ['-c', 'a;b']), allow))).to.equal('-c a;b\n');
  });

  it('lets the test talk to a child that is allowed', async () => {
    const talk = () => {
      const child = spawn('cat');
      child.stdin.end('hello');
      return text(child.stdout);
    };
    expect(await sealed(talk, { commands: ['cat'] })).to.equal('hello');
  });
});
