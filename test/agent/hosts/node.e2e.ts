import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { folderWith, node, source } from './folder';

const AGENT = ['-r', source('entries/register.ts')];

// The agent hides its insertions from this thread's toString, but not from that of a new context.
const PROBE = `function probe() { return probe.length || new Date() }
  const isInstrumented = process.getBuiltinModule('vm').runInNewContext('Function.prototype.toString').call(probe).includes('__dc');`;
const says = (name: string) => `${PROBE}\nconsole.log('${name}', String(isInstrumented));\n`;
const lines = (text: string) => text.trim().split('\n');

describe("Node's hooks", () => {
  it('reach every way of loading a file, and only the files that the settings select', () => {
    const project = folderWith({
      'package.json': { doublecast: { include: ['wanted'], exclude: ['generated'] } },
      'main.js': `${says('main')}
        for (const name of ['./generated/a.js', 'wanted', 'other', './required.mjs']) require(name);
        import('./imported.mjs');`,
      'generated/a.js': says('excluded'),
      'node_modules/wanted/index.js': says('included'),
      'node_modules/other/index.js': says('dependency'),
      'required.mjs': `import './nested.mjs'; import './nested.cjs'; import { readFileSync } from 'node:fs';
        ${says('required')}
        console.log(readFileSync(new URL('nested.mjs', import.meta.url)).length);`,
      'nested.mjs': says('nested'),
      'nested.cjs': says('nested CommonJS'),
      'imported.mjs': `\uFEFFimport './imported.cjs'; import 'data:text/javascript,';\r\n${says('imported')}`,
      'imported.cjs': `#!/usr/bin/env node\n${says('imported CommonJS')}`,
    });
    for (const cache of ['cold', 'warm']) {
      const { stdout, stderr } = node(project, [...AGENT, '-r', source('entries/node-test.ts'), 'main.js']);
      expect(stderr, cache).to.equal('');
      expect(lines(stdout), cache).to.eql([
        'main true',
        'excluded false',
        'included true',
        'dependency false',
        'nested true',
        'nested CommonJS true',
        'required true',
        String(says('nested').length),
        'imported CommonJS true',
        'imported true',
      ]);
      expect(readdirSync(join(project, 'node_modules/.cache/doublecast'))).not.to.eql([]);
    }
  });

  it('come after a compiler that was registered later', () => {
    const project = folderWith({
      'package.json': {},
      'loader.mjs': `export async function load(url, context, next) {
        const loaded = await next(url, context);
        return url.endsWith('a.mjs') ? { ...loaded, source: String(loaded.source).replace('@@', '') } : loaded;
      }`,
      'main.mjs': `import { register } from 'node:module';
        register('./loader.mjs', import.meta.url);
        await import('./a.mjs');`,
      'a.mjs': `@@${says('compiled')}`,
    });
    expect(node(project, [...AGENT, 'main.mjs'])).to.eql({ status: 0, stdout: 'compiled true\n', stderr: '' });
  });

  it('give a stack trace the same positions, under any formatter', () => {
    const fail = `function id(x) { return x }\nfunction fail() { id(1); id(id(2)); throw id(new Error('x')) }\n`;
    const show = `try { id(id(fail())) } catch (error) { console.log(error.stack.match(/\\w+\\.[cm]js:\\d+:\\d+/g).join()) }\n`;
    const project = folderWith({
      'package.json': {},
      'a.cjs': `${fail}${show}
        const before = Error.prepareStackTrace;
        Error.prepareStackTrace = (_, sites) => sites[0].getColumnNumber();
        id(0); console.log(id(new Error()).stack);
        Error.prepareStackTrace = (error, sites) => before(error, sites);
        ${show}
        Error.prepareStackTrace = undefined;
        class Custom extends Error {}
        Custom.prepareStackTrace = () => 'only for Custom';
        ${show}
        console.log(String(/doublecast(Load|Compile)/.test(new Error().stack)));
        import('./b.mjs');`,
      'b.mjs': fail + show,
    });
    const plain = node(project, ['a.cjs']);
    expect(lines(plain.stdout)).to.have.length(6);
    expect(node(project, [...AGENT, 'a.cjs'])).to.eql(plain);
  });

  it("format stack traces in a process that has lost Node's formatter", () => {
    const project = folderWith({
      'package.json': {},
      'remove.js': 'Error.prepareStackTrace = undefined;',
      'a.js': "console.log(new RangeError('x').stack.split('\\n', 2).join());",
    });
    const plain = node(project, ['-r', './remove.js', 'a.js']);
    expect(plain.stdout).to.match(/^RangeError: x, +at .*a\.js:1:13/);
    expect(node(project, ['-r', './remove.js', ...AGENT, 'a.js'])).to.eql(plain);
  });

  it("leave V8's coverage as it is without them", () => {
    const project = folderWith({
      'package.json': {},
      'a.js': `function id(x) { return x }
        class A { static a = id(1); static { id(2) ? id(3) : id(4) } never() { return new A() } }
        process.on('exit', () => id(5));`,
    });
    const covered = (folder: string, args: string[]) => {
      node(project, [...args, 'a.js'], { NODE_V8_COVERAGE: join(project, folder) });
      return readdirSync(join(project, folder))
        .flatMap((name) => JSON.parse(readFileSync(join(project, folder, name), 'utf8')).result)
        .filter(({ url }) => url.endsWith('/a.js'))
        .map(({ functions }) => functions);
    };
    const plain = covered('plain', []);
    expect(plain).to.have.length(1);
    expect(covered('agent', AGENT)).to.eql(plain);
  });

  it('warn once of a file that the parser rejects, and run it', () => {
    const project = folderWith({
      'package.json': {},
      'main.js': `require('./a.js'); delete require.cache[require.resolve('./a.js')]; require('./a.js'); import('./b.mjs');`,
      'a.js': `console.log('ran', %IsSmi(1));`,
      'b.mjs': `console.log('ran', %IsSmi(1));`,
    });
    const { stdout, stderr } = node(project, ['--allow-natives-syntax', ...AGENT, 'main.js']);
    expect(lines(stdout)).to.have.length(3);
    expect(stderr.match(/DoublecastWarning: doublecast cannot parse .*?\.m?js/g)).to.eql(
      ['a.js', 'b.mjs'].map((name) => `DoublecastWarning: doublecast cannot parse ${join(project, name)}`),
    );
  });

  it('warn of code that was loaded before them, but not of set-up and configuration files', () => {
    const project = folderWith({
      'package.json': { doublecast: { include: ['pg'] } },
      '.mocharc.js': "require('./base.js');",
      'harmless.js': "require('other'); require('./package.json');",
      'early.js': "require('./app.js');",
      ...Object.fromEntries(
        ['base', 'app', 'node_modules/pg/index', 'node_modules/other'].map((name) => [`${name}.js`, '']),
      ),
    });
    const warning = (...early: string[]) =>
      node(project, [...early.flatMap((file) => ['-r', file]), ...AGENT, '-e', '0']).stderr;
    expect(warning('./.mocharc.js', './harmless.js')).to.equal('');
    expect(warning('./early.js', 'pg')).to.contain(`started after ${join(project, 'app.js')} and 1 more had loaded`);
  });

  it('fail the run, once, for a stubbed static initializer that no class had', () => {
    const script = (name: string) => `const { stubStaticInitializer } = require(${JSON.stringify(source('index.ts'))});
      stubStaticInitializer('${name}');
      class Pump { static { process.stdout.write('ran') } }`;
    const project = folderWith({ 'package.json': {}, 'right.js': script('Pump'), 'wrong.js': script('Nope') });
    expect(node(project, [...AGENT, 'right.js'])).to.eql({ status: 0, stdout: '', stderr: '' });
    for (const runner of [[], ['-r', source('entries/node-test.ts')]]) {
      const { status, stderr } = node(project, [...AGENT, ...runner, 'wrong.js']);
      expect(status).to.equal(1);
      expect(stderr.match(/MisuseError: .*Nope/g), stderr).to.have.length(1);
    }
  });

  it('fall back to CommonJS alone, with a warning, where no hook can be registered', () => {
    const project = folderWith({
      'package.json': {},
      'deny.js': `const Module = require('node:module');
        Module.register = Module.registerHooks = () => { throw new Error('not allowed') };`,
      'main.js': says('main'),
    });
    const { stdout, stderr } = node(project, ['-r', './deny.js', ...AGENT, 'main.js']);
    expect(stdout).to.equal('main true\n');
    expect(stderr).to.contain('instruments CommonJS only').and.contain('module.register: not allowed');
  });

  it('load files as library code, and run them as user code', () => {
    const project = folderWith({
      'package.json': {},
      'main.js': `const { activity } = globalThis.base = require(${JSON.stringify(source('base/activity.ts'))});
        const fs = require('node:fs'), { readFileSync } = fs;
        fs.readFileSync = (...args) => (activity.internal ? readFileSync(...args) : console.log('recorded'));
        require('./a.js');
        try { require('./missing.js') } catch {}
        base.internally(() => require('./b.js'));
        console.log('after', String(activity.internal));`,
      'a.js': `console.log('a', String(base.activity.internal));`,
      'b.js': `console.log('b', String(base.activity.internal));`,
    });
    expect(lines(node(project, [...AGENT, 'main.js']).stdout)).to.eql(['a false', 'b true', 'after false']);
  });
});
