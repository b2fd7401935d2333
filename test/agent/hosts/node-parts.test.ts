import fs from 'node:fs';
import Module, { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { spy, spyStatic } from '../../../src';
import { hookImportInThread } from '../../../src/agent/hosts/node/in-thread-hooks';
import { plainOffset } from '../../../src/agent/hosts/node/insertions';
import { createInstrumenter } from '../../../src/agent/hosts/node/instrumenter';
import { createHooks } from '../../../src/agent/hosts/node/loader-thread';
import { hasSoundRegisterHooks, installFirst } from '../../../src/agent/hosts/node/providers';
import { mapOf } from '../../../src/agent/source-maps';
import { activity } from '../../../src/base/activity';
import { isInstrumented, withoutInsertions } from '../../../src/replace/runtime/marks';
import { folderWith } from './folder';

const CODE = 'new Date();';
const root = folderWith({ 'a.js': CODE });
const settings = { root, include: [], exclude: [] };
const filename = join(root, 'a.js');
const url = pathToFileURL(filename).href;
const instrumenter = createInstrumenter(settings, () => {});

/** Gives node:module a function that this Node may lack, for the tests of one `describe`. */
function standIn(name: string, value: unknown): void {
  const original = Object.getOwnPropertyDescriptor(Module, name);
  beforeEach(() => Object.assign(Module, { [name]: value }));
  afterEach(() => {
    if (original) Object.defineProperty(Module, name, original);
    else Reflect.deleteProperty(Module, name);
    syncBuiltinESMExports();
  });
}

describe('plainOffset', () => {
  it('takes insertions out of an offset', () => {
    const text = '__ab___c_';
    const insertions: any = [
      [0, 2],
      [2, 3],
      [3, 1],
    ];
    const offsets = [...text, ''].map((_, offset) => plainOffset(insertions, offset));
    expect(offsets).to.eql([0, 0, 0, 1, 2, 2, 2, 2, 3, 3]);
  });
});

describe('the chain of providers', () => {
  it('takes the first that works, and keeps the reasons against those before it', () => {
    const tried: string[] = [];
    const provider = (name: string, reason?: string) => ({
      name,
      install() {
        tried.push(name);
        if (reason) throw new Error(reason);
        return undefined;
      },
    });
    const choice = installFirst([provider('a', 'too old'), provider('b'), provider('c')], {} as any);
    expect([choice.provider.name, choice.passedOver, tried]).to.eql([
      'b',
      [{ name: 'a', reason: 'too old' }],
      ['a', 'b'],
    ]);
  });

  it('knows the releases whose module.registerHooks is sound', () => {
    const sound = ['22.22.3', '22.24.0', '24.11.1', '24.12.0', '25.1.0', '26.0.0-pre'];
    const unsound = ['20.20.2', '22.15.0', '22.22.2', '23.11.1', '24.11.0', '25.0.0'];
    expect([...sound, ...unsound].filter(hasSoundRegisterHooks)).to.eql(sound);
  });
});

describe('the hooks for module.registerHooks', () => {
  let chain: any[];
  standIn('registerHooks', (hooks: any) => {
    chain.push(hooks);
    return { deregister: () => chain.splice(chain.indexOf(hooks), 1) };
  });
  beforeEach(() => {
    chain = [];
    hookImportInThread(instrumenter);
  });
  const load = (loaded: object, context: object = { importAttributes: {} }) =>
    chain.at(-1).load(url, context, () => loaded).source;

  it('instrument an imported module, and CommonJS that another hook compiled', () => {
    expect(load({ format: 'module', source: Buffer.from(CODE) })).to.satisfy(isInstrumented);
    expect(load({ format: 'commonjs', source: `${CODE} // compiled` })).to.satisfy(isInstrumented);
  });

  it('leave to require what it will compile, and leave data alone', () => {
    expect(load({ format: 'module', source: CODE }, {})).to.equal(CODE);
    expect(load({ format: 'commonjs', source: CODE })).to.equal(CODE);
    expect(load({ format: 'json', source: '{}' })).to.equal('{}');
  });

  it('resolve as library code, once node:fs is about to be mocked', () => {
    spy({ method() {} });
    expect(chain[0].resolve).to.equal(undefined);
    spyStatic(fs).restore();
    expect(chain.map(({ resolve }) => resolve('a', {}, () => activity.internal))).to.eql([true]);
  });

  it('move outside hooks that come later', () => {
    const later = {};
    (Module as any).registerHooks(later);
    expect(chain.map((hooks) => hooks === later)).to.eql([true, false]);
  });
});

describe('the hooks for module.register', () => {
  it('work in the newest registration only, and report to the main thread', async () => {
    const notices: any[] = [];
    const [older, newer] = [createHooks(0), createHooks(1)];
    older.initialize({ settings, port: { postMessage: (notice: unknown) => notices.push(notice) } as any });
    newer.initialize(undefined);
    const next = () => ({ format: 'module' as const, source: CODE });
    expect((await older.load(url, {} as any, next)).source).to.equal(CODE);
    expect((await newer.load(url, {} as any, next)).source).to.satisfy(isInstrumented);
    expect(notices.map(({ script, esModule }) => script ?? esModule)).to.eql([url, filename]);
  });
});

describe('the instrumenter', () => {
  const script = (source: string, format = 'module') => ({ name: url, filename, source, format });
  standIn('stripTypeScriptTypes', (source: string) => {
    process.emitWarning('experimental');
    if (source.includes('enum')) throw new Error('unsupported');
    return source.replace(': Date', '      ');
  });

  it('never instruments twice', () => {
    const once = instrumenter.instrument(script(CODE));
    expect(instrumenter.instrument(once)).to.equal(once);
  });

  it("keeps the compiler's source map as the last line", () => {
    const comment = '//# sourceMappingURL=missing.js.map';
    expect(
      instrumenter
        .instrument(script(`${CODE}\n${comment}`))
        .source.trimEnd()
        .split('\n')
        .at(-1),
    ).to.equal(comment);
  });

  it('strips types as Node would have', () => {
    const { source, format } = instrumenter.instrument(script('let a: Date = new Date();', 'module-typescript'));
    expect(source).to.satisfy(isInstrumented);
    expect([withoutInsertions(source).trimEnd(), format]).to.eql(['let a       = new Date();', 'module']);
  });

  it('leaves TypeScript that Node refuses for Node to report', () => {
    const refused = script('enum A {}', 'module-typescript');
    expect(instrumenter.instrument(refused)).to.equal(refused);
  });
});

describe('mapOf', () => {
  const map = { version: 3, sources: ['a.ts'], mappings: 'AAAA' };
  const folder = folderWith({ 'a b.js.map': map, 'broken.map': '{', 'other.map': {} });
  const read = (address: string) => mapOf(`f();\n//# sourceMappingURL=${address}\n`, join(folder, 'a b.js'));

  it('reads a map inline or from a file', () => {
    expect(read(`data:application/json;base64,${btoa(JSON.stringify(map))}`)).to.eql(map);
    expect(read('a%20b.js.map')).to.eql(map);
  });

  it('takes a missing or damaged map for none', () => {
    expect(['missing.map', 'broken.map', 'other.map'].map(read)).to.eql([undefined, undefined, undefined]);
  });
});
