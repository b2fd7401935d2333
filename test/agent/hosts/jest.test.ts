import { join } from 'node:path';
import { expect } from 'chai';
import { addAgentToJest } from '../../../src/agent/hosts/jest/config';
import { isIgnoredByUser, letAgentThrough } from '../../../src/agent/hosts/jest/ignore-patterns';
import { MisuseError } from '../../../src/errors/errors';
import { isInstrumented } from '../../../src/replace/runtime/marks';
import { folderWith, source, warningsDuring } from './folder';

const TRANSFORMER = source('entries/jest-transformer.ts');
const SET_UP = source('entries/jest-agent.ts');
const userEntries = (config: any) => Object.entries(config.transform).slice(1);

describe('the Jest configuration', () => {
  const rootDir = folderWith({
    'package.json': { doublecast: { include: ['pg'] } },
    'node_modules/kit/jest-preset.json': { transform: { '\\.ts$': 'kit' }, transformIgnorePatterns: ['/old/'] },
    'local/jest-preset.mjs': "export default { transform: { '\\\\.vue$': 'local' } };",
    'jest.config.js': `module.exports = require(${JSON.stringify(source('agent/hosts/jest/config'))}).addAgentToJest({ rootDir: 'local' });`,
  });
  const add = (config: object): any => addAgentToJest({ rootDir, ...config });
  const optionsOf = (config: any) => Object.values<any>(config.transform)[0][1];

  it("puts the agent first, and changes neither the user's object nor other options", () => {
    const given = Object.freeze({ rootDir, bail: 1, setupFiles: ['mine'], transform: { '\\.ts$': 'ts-jest' } });
    const config: any = addAgentToJest(given);
    expect(config).to.deep.include({ bail: 1, setupFiles: [SET_UP, 'mine'] });
    expect(Object.values<any>(config.transform)[0][0]).to.equal(TRANSFORMER);
    expect(userEntries(config)).to.eql([['\\.ts$', 'ts-jest']]);
  });

  it('keeps babel-jest exactly where Jest would have used it', () => {
    expect(userEntries(add({}))).to.eql([['\\.[jt]sx?$', 'babel-jest']]);
    expect(userEntries(add({ transform: {} }))).to.eql([]);
    expect(userEntries(add({ preset: 'kit' }))).to.eql([]);
  });

  it('reads presets from packages and folders', () => {
    expect(isIgnoredByUser(add({ preset: 'kit' }).transformIgnorePatterns, '/app/old/a.js')).to.equal(true);
    for (const preset of ['./local', '<rootDir>/local', './local/jest-preset.mjs']) {
      expect(optionsOf(add({ preset })).transform).to.eql({ '\\.vue$': 'local' });
    }
  });

  it('takes paths from the configuration file, not the working directory', () => {
    expect(optionsOf(require(join(rootDir, 'jest.config.js'))).rootDir).to.equal(join(rootDir, 'local'));
  });

  it('reaches inline projects, functions and promises', async () => {
    const { projects } = add({ projects: ['packages/*', { rootDir: '<rootDir>/local' }] });
    expect([projects[0], optionsOf(projects[1]).rootDir]).to.eql(['packages/*', join(rootDir, 'local')]);
    expect(await addAgentToJest(async () => ({ rootDir }))()).to.eql(add({}));
  });

  it('adds nothing a second time', () => {
    expect(add(add({}))).to.eql(add({}));
  });

  it('refuses what is no configuration, and a preset that is not there', () => {
    expect(() => addAgentToJest('ts-jest' as any)).to.throw(MisuseError, 'but was given "ts-jest"');
    expect(() => add({ preset: 'absent' })).to.throw(
      MisuseError,
      `cannot find the Jest preset "absent" from ${rootDir}`,
    );
  });

  it("lets the agent's files past transformIgnorePatterns, and no others", () => {
    const patterns = letAgentThrough(['/node_modules/(?!esm/)', '^/app/old/'], ['pg', '@acme/*']);
    const passes = (file: string) => !new RegExp(patterns.join('|')).test(`/app/${file}`);
    const forAgent = ['old/a.js', 'node_modules/pg/a.cjs', 'node_modules/.pnpm/x/node_modules/@acme/db/a.js'];
    const forUser = ['a.js', 'node_modules/esm/a.js'];
    const files = [...forAgent, ...forUser, 'old/a.css', 'node_modules/pg/a.json', 'node_modules/other/a.js'];
    expect(files.filter(passes)).to.eql([...forAgent, ...forUser]);
    expect(files.filter((file) => !isIgnoredByUser(patterns, `/app/${file}`))).to.eql(forUser);
  });
});

describe('the Jest transformer', () => {
  const rootDir = folderWith({
    'package.json': { doublecast: { include: ['pg'], exclude: ['generated'] } },
    'plain.js': `let keys = 0;
      module.exports = { getCacheKey: () => String(keys++), process: (code, _, o) => ({ code: code.replace('@@', o.transformerConfig.word) }) };`,
    'slow.mjs': `export default { createTransformer: async (config) => ({ processAsync: async (code) => ({ code: code.replace('@@', config.word) }) }) };`,
    'late.js': 'exports.createTransformer = async () => ({});',
    'mute.js': 'exports.process = () => "code";',
    'counting.js': 'module.exports = { canInstrument: true, process: (code) => ({ code }) };',
    'node_modules/babel-plugin-istanbul/index.js': '',
    'node_modules/@babel/core/index.js': 'exports.transformSync = (code) => ({ code: code + "counter++;" });',
  });

  /** Does with the configuration what Jest does. */
  async function start(name?: string, tell = true) {
    const entry = name && { '\\.js$': [join(rootDir, name), { word: 'compiled' }] };
    const given: any = addAgentToJest({ rootDir, transform: (tell && entry) || {} });
    const transform = Object.entries({ ...given.transform, ...entry }).map(([pattern, rest]) => [pattern, rest].flat());
    const transformer = await require(TRANSFORMER).default.createTransformer(transform[0][2]);
    const options = { config: { ...given, transform }, configString: '' };
    return (method: string, file: string, code: string, more = {}) =>
      transformer[method](code, join(rootDir, file), { ...options, ...more });
  }

  it("instruments the output of the user's transformer, with a source map", async () => {
    const call = await start('plain.js');
    for (const method of ['process', 'processAsync']) {
      const { code, map } = await call(method, 'a.js', 'new Date(@@)');
      expect(code).to.satisfy(isInstrumented).and.contain('compiled');
      expect(map.mappings).not.to.equal('');
    }
  });

  it('compiles an excluded file without the agent, and instruments a dependency without the compiler', async () => {
    const call = await start('plain.js');
    expect(call('process', 'generated/a.js', 'new Date(@@)').code).to.equal('new Date(compiled)');
    expect(call('process', 'node_modules/pg/a.js', 'new Date("@@")').code)
      .to.satisfy(isInstrumented)
      .and.contain('@@');
    expect(call('process', 'a.txt', 'words').code).to.equal('words');
  });

  it('waits for a transformer that is an ES module and starts asynchronously', async () => {
    const call = await start('slow.mjs');
    expect((await call('processAsync', 'a.js', 'new Date(@@)')).code)
      .to.satisfy(isInstrumented)
      .and.contain('compiled');
    expect(() => call('process', 'a.js', '')).to.throw(MisuseError, 'has no process() method');
  });

  it('says what is wrong with a transformer', async () => {
    const [late, mute] = [await start('late.js', false), await start('mute.js')];
    expect(() => late('process', 'a.js', '')).to.throw(MisuseError, 'late.js starts asynchronously');
    expect(() => mute('process', 'a.js', '')).to.throw(MisuseError, 'mute.js gave no code');
  });

  it('adds coverage counters unless the transformer does', async () => {
    const [bare, counting] = [await start(), await start('counting.js')];
    expect(bare('process', 'a.js', 'f();', { instrument: true }).code)
      .to.satisfy(isInstrumented)
      .and.contain('counter++');
    expect(counting('process', 'a.js', 'f();', { instrument: true }).code).not.to.contain('counter++');
  });

  it("has a cache key that follows the source, the options and the transformer's own key", async () => {
    const [bare, plain] = [await start(), await start('plain.js')];
    for (const method of ['getCacheKey', 'getCacheKeyAsync']) {
      const keys = await Promise.all([
        bare(method, 'a.js', 'a'),
        bare(method, 'a.js', 'a'),
        bare(method, 'a.js', 'b'),
        bare(method, 'b.js', 'a'),
        bare(method, 'a.js', 'a', { instrument: true }),
        bare(method, 'a.js', 'a', { configString: 'other' }),
        plain(method, 'a.js', 'a'),
        plain(method, 'a.js', 'a'),
      ]);
      expect(keys.map((key) => keys.indexOf(key))).to.eql([0, 0, 2, 3, 4, 5, 6, 7]);
    }
  });

  it('passes on, with one warning, what the parser rejects', async () => {
    const call = await start();
    const warnings = await warningsDuring(() => {
      for (const _ of [1, 2]) expect(call('process', 'odd.js', 'a b').code).to.equal('a b');
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain(`cannot parse ${join(rootDir, 'odd.js')}`);
  });
});
