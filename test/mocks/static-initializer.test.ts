import { resolve } from 'node:path';
import { expect } from 'chai';
import { MisuseError } from '../../src/errors/errors';
import {
  checkStaticInitializers,
  runStaticInitializer,
  stubStaticInitializer,
} from '../../src/mocks/static-initializer';
import { hold } from '../../src/replace/runtime/initializers';
import { state } from '../../src/replace/runtime/state';
import { load, whileReplaced, withAgent } from '../agent/support/load';

const SOURCE = `function open() { return 'real'; }
  class Trouble { static driver = open(); }
  Object.assign(exports, { open, Trouble });`;
const loadFrom = (path: string) => load(SOURCE, {}, { filename: resolve('/project', path) });

describe('stubStaticInitializer', () => {
  withAgent(__filename);

  it('returns nothing, and holds back every class of that name', () => {
    expect(stubStaticInitializer('Trouble')).to.equal(undefined);
    expect([loadFrom('a.js').Trouble.driver, loadFrom('b.js').Trouble.driver]).to.eql([undefined, undefined]);
  });

  for (const file of [
    'legacy',
    'legacy.ts',
    './legacy.js',
    '../pumps/legacy',
    'pumps\\legacy.ts',
    'pumps/',
    resolve('/project/pumps/legacy.ts'),
  ]) {
    it(`picks one class by the file ${file}`, () => {
      stubStaticInitializer('Trouble', { file });
      const drivers = ['pumps/legacy.ts', 'old-pumps/not-legacy.ts'].map((path) => loadFrom(path).Trouble.driver);
      expect(drivers).to.eql([undefined, 'real']);
    });
  }

  it('may be repeated once the class is held back', () => {
    stubStaticInitializer('Trouble');
    const { Trouble } = load(SOURCE);
    stubStaticInitializer('Trouble');
    expect(Trouble.driver).to.equal(undefined);
  });

  it('rejects a class that has initialized, and leaves no stub behind', () => {
    loadFrom('legacy.js');
    hold('Trouble');
    expect(() => stubStaticInitializer('Trouble')).to.throw(
      MisuseError,
      /too late: the class in .*legacy\.js has already initialized/,
    );
    expect(loadFrom('other.js').Trouble.driver).to.equal('real');
  });

  it('rejects anything but a name and a file', () => {
    const stub = stubStaticInitializer as any;
    for (const name of [class {}, '', 'two words', undefined])
      expect(() => stub(name)).to.throw(MisuseError, 'as a string');
    for (const options of ['legacy.ts', null, { path: 'a' }, { file: 1 }, { file: '' }]) {
      expect(() => stub('Trouble', options)).to.throw(MisuseError, 'The only option');
    }
  });

  it('needs the agent', () => {
    state.installed = false;
    expect(() => stubStaticInitializer('Trouble')).to.throw(
      MisuseError,
      "stubStaticInitializer('Trouble') needs the doublecast agent",
    );
  });
});

describe('runStaticInitializer', () => {
  withAgent(__filename);
  beforeEach(() => stubStaticInitializer('Trouble'));

  it('runs what was held back against the mocks of now, once', () => {
    const { open, Trouble } = load(SOURCE);
    whileReplaced(
      open,
      () => 'double',
      () => runStaticInitializer(Trouble),
    );
    expect(Trouble.driver).to.equal('double');
    expect(() => runStaticInitializer(Trouble)).to.throw(MisuseError, 'has been run already');
    expect(() => stubStaticInitializer('Trouble')).to.throw(MisuseError, 'too late');
  });

  it('takes the subclass or the proxy that a decorator made of the class', () => {
    for (const wrap of [(Class: any) => class extends Class {}, (Class: any) => new Proxy(Class, {})]) {
      const { Trouble } = load(SOURCE);
      runStaticInitializer(wrap(Trouble));
      expect(Trouble.driver).to.equal('real');
    }
  });

  it('rejects a class that is not held back, and a name', () => {
    expect(() => runStaticInitializer(class Other {})).to.throw(MisuseError, "stubStaticInitializer('Other');");
    expect(() => runStaticInitializer('Trouble' as any)).to.throw(MisuseError, 'takes the class itself');
  });
});

describe('checkStaticInitializers', () => {
  withAgent(__filename);

  it('passes once a class has matched, and keeps the stub', () => {
    stubStaticInitializer('Trouble');
    load(SOURCE);
    checkStaticInitializers();
    expect(load(SOURCE).Trouble.driver).to.equal(undefined);
  });

  it('reports each stub that no class matched, at its line, once', () => {
    stubStaticInitializer('trouble');
    stubStaticInitializer('Pump', { file: 'pump.ts' });
    loadFrom('legacy.js');
    expect(checkStaticInitializers)
      .to.throw(
        MisuseError,
        /'trouble'\) held nothing back.*\n {2}There is Trouble in .*legacy\.js\.\n.*'Pump', \{ file: 'pump\.ts' \}/,
      )
      .that.satisfies(({ message }: Error) =>
        /Where: .*static-initializer\.test\.ts:\d+[\s\S]*"include"/.test(message),
      );
    expect(checkStaticInitializers).to.not.throw();
  });

  it('reports a class that has nothing to hold back', () => {
    stubStaticInitializer('Trouble');
    load('class Trouble { static limit = 5; }');
    expect(checkStaticInitializers).to.throw(MisuseError, 'held nothing back');
  });

  it('says nothing of a hoisted stub whose file failed to load', () => {
    hold('Trouble');
    expect(checkStaticInitializers).to.not.throw();
  });
});
