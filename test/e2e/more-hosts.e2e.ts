// Jasmine, Bun and Deno, in what they have of their own. verdicts.e2e.ts has what Jasmine shares with the others.
import { expect } from 'chai';
import { passed, type Row, Workspace } from './everywhere/workspace';
import { NEWEST } from './verdicts/runners';

const OFFLINE = { DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

function folder(test: Mocha.Context, where: Partial<Row>, ...fixtures: string[]): Workspace {
  const workspace = new Workspace(test, { form: 'TypeScript modules', env: OFFLINE, ...where });
  return workspace.add(...fixtures.map((name) => `../${name}`));
}

/** A title says the verdict: "… => part of the error" must fail with that, and any other must pass. */
function expectVerdicts(output: string, verdicts: [title: string, hasFailed: boolean][], cases: number): void {
  expect(
    verdicts.filter(([title, hasFailed]) => title.includes(' => ') !== hasFailed),
    output,
  ).to.eql([]);
  expect(verdicts, output).to.have.length(cases);
  const withoutTitles = output.replace(/^.* => .*$/gm, '');
  for (const [title] of verdicts) expect(withoutTitles).to.include(title.split(' => ')[1] ?? '');
}

describe('Jasmine', () => {
  const JASMINE = 'jasmine --require=doublecast/jasmine';
  const where = { ...NEWEST, form: 'ES modules' } as const;

  it('counts a verification as an expectation, and mixes its matchers with ours', function () {
    const files = { 'strict.json': JSON.stringify({ env: { failSpecWithNoExpectations: true } }) };
    const { output } = folder(this, { ...where, files }, 'hosts/jasmine.spec.ts').run(
      `${JASMINE} --config=strict.json jasmine.spec.js`,
    );
    expect(output)
      .to.include('6 specs, 1 failure')
      .and.match(/1\) has no expectation\s+Message:\s+Spec has no expectations/);
  });

  it('has the agent, scopes and the check of a top level in parallel', function () {
    const workspace = folder(this, where, 'verdicts/subjects.ts');
    const spec = (name: string, top = '') => `import { mock, mockStatic, verify } from 'doublecast';
      import { send } from './subjects';
      ${top}
      describe('${name}', () => { for (const turn of [1, 2]) it('mocks ' + turn, () => { mockStatic(send); expect(send()).toBe(undefined); }); });`;
    workspace.write({
      'a.spec.ts': spec('a'),
      'b.spec.ts': spec('b'),
      'c.spec.ts': spec('c'),
      'd.ts': spec('d', 'verify(mock());'),
    });
    const { status, output } = workspace.run(`${JASMINE} --parallel=2 "*.spec.js"`);
    expect([status, passed(output)], output).to.eql([0, 6]);
    expect(workspace.run(`${JASMINE} --parallel=2 d.js`).output).to.include('names no call');
  });

  it('fails a spec that was declared past the globals', function () {
    const workspace = folder(this, where).write({ 'a.spec.ts': "jasmine.getEnv().it('passes', () => {});" });
    expect(workspace.run(`${JASMINE} a.spec.js`).output).to.include('a test ran outside its scope');
  });
});

describe('Bun', () => {
  const BUN = 'bun test --preload doublecast/bun';
  const where = { toolchain: 'runtimes' };

  it('gives each file, suite and test a scope', function () {
    const workspace = folder(this, where, 'hosts/bun.spec.ts', 'verdicts/subjects.ts');
    workspace.project.write({ 'again.spec.ts': workspace.read('bun.spec.ts') });
    const { output } = workspace.run(BUN);
    const lines = output.split(/^\d+ tests? (?:failed|skipped):/m)[0].matchAll(/^\((pass|fail)\) (.*?)( \[.*\])?$/gm);
    expectVerdicts(
      output,
      [...lines].map(([, verdict, title]) => [title, verdict === 'fail']),
      2 * 14,
    );
  });

  it('fails a suite whose stub no test used, unless one was skipped', function () {
    const run = (more: string) =>
      folder(this, where)
        .write({
          'a.spec.ts': `import { configure, mock, when } from 'doublecast';
            describe('a', () => {
              beforeAll(() => { configure({ strictness: 'strict-stubs' }); when(mock().find(1)).thenReturn(2); });
              it.each([1, 2])('passes %d', () => {});
              ${more}
            });`,
        })
        .run(BUN);
    expect(run('')).to.include({ status: 1 }).and.have.property('output').that.includes('was never used');
    expect(run("it.skip('would use it', () => {});").status).to.equal(0);
  });

  it("refuses the agent's set-up lines", function () {
    const workspace = folder(this, where).write({ 'a.spec.ts': "it('passes', () => {});" });
    for (const entry of ['register', 'node-test']) {
      const { status, output } = workspace.run(`bun test --preload doublecast/${entry}`);
      expect(status).to.equal(1);
      expect(output).to.include('MisuseError: This set-up line needs the doublecast agent, which does not run in Bun');
    }
  });
});

describe('Deno', () => {
  function denoFolder(test: Mocha.Context, ...fixtures: string[]): Workspace {
    const workspace = folder(test, { toolchain: 'runtimes' }, ...fixtures);
    workspace.project.write({ 'package.json': JSON.stringify({ type: 'module', dependencies: { doublecast: '*' } }) });
    return workspace;
  }
  const deno = (entry: string, file: string) =>
    `deno test --allow-all --no-check --preload npm:doublecast/${entry} ${file}`;

  it('has the agent, and gives each test and step a scope', function () {
    const { output } = denoFolder(this, 'hosts/deno.spec.ts', 'verdicts/subjects.ts').run(deno('deno', 'deno.spec.ts'));
    const lines = output.matchAll(/^ *(.*) \.\.\. (ok|FAILED)/gm);
    expectVerdicts(
      output,
      [...lines].map(([, title, verdict]) => [title, verdict !== 'ok']),
      12,
    );
  });

  it('passes the legacy spec', function () {
    const workspace = denoFolder(
      this,
      'everywhere/spec/legacy.spec.ts',
      'everywhere/spec/legacy.ts',
      'everywhere/spec/mailer.ts',
    );
    workspace.addPackage('legacy-driver').addPackage('plain-client');
    const dependencies = { doublecast: '*', 'legacy-driver': '*', 'plain-client': '*' };
    workspace.project.write({
      'package.json': JSON.stringify({ type: 'module', dependencies, doublecast: { include: ['legacy-driver'] } }),
      'legacy.spec.ts': `import { it } from 'node:test';\n${workspace.read('legacy.spec.ts')}`,
    });
    const { status, output } = workspace.run(deno('deno', 'legacy.spec.ts'));
    expect([status, passed(output)], output).to.eql([0, 8]);
  });

  it("refuses node:test's set-up line", function () {
    const { status, output } = denoFolder(this).write({ 'a.spec.ts': '' }).run(deno('node-test', 'a.spec.ts'));
    expect(status).to.equal(1);
    expect(output).to.include('--preload npm:doublecast/deno');
  });
});
