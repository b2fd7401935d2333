import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const require = createRequire(new URL('../subjects/', import.meta.url));
const subject = (name) => new URL(`../subjects/${name}`, import.meta.url);

function FakePump() {
  return { water: () => 7 };
}

const replacePump = (kit, legacy) => kit.replace(legacy, 'Pump', FakePump);
const mockPumps = ({ mockConstruction, when }, ...target) =>
  when(mockConstruction(...target).anyInstance.water()).thenReturn(7);

function mockFunction({ mockStatic, when }, real) {
  mockStatic(real);
  when(() => real()).thenReturn(7);
}

export const replacing = [
  {
    title: 'Replace a static method',
    tried: 'Replace it, see the new answer, restore it, and see the old one.',
    check(kit) {
      class Ids {
        static next() {
          return 0;
        }
      }
      const restore = kit.replace(Ids, 'next', () => 7);
      assert.equal(Ids.next(), 7);
      restore();
      assert.equal(Ids.next(), 0);
    },
  },
  {
    title: 'Replace `new exports.Pump()`',
    tried: 'The code reaches the class through a CommonJS export. Its constructor throws.',
    usual: replacePump,
    doublecast: ({ lib }, legacy) => mockPumps(lib, legacy, 'Pump'),
    check(_kit, replace) {
      const legacy = require('./legacy.cjs');
      replace(legacy);
      assert.equal(legacy.irrigateThroughExports(), 7);
    },
  },
  {
    title: "Replace `new Pump()` in Pump's own file",
    tried: 'The same class, named directly. The peers replace the export.',
    agent: true,
    usual: replacePump,
    doublecast: ({ lib }, legacy) => mockPumps(lib, legacy.Pump),
    check(_kit, replace) {
      const legacy = require('./legacy.cjs');
      replace(legacy);
      assert.equal(legacy.irrigate(), 7);
    },
  },
  {
    title: 'Replace a function in its own file',
    tried: 'One exported function calls another by name. The peers replace the export.',
    agent: true,
    usual: (kit, legacy) => kit.replace(legacy, 'pressure', () => 7),
    doublecast: ({ lib }, legacy) => mockFunction(lib, legacy.pressure),
    check(_kit, replace) {
      const legacy = require('./legacy.cjs');
      replace(legacy);
      assert.equal(legacy.report(), 7);
    },
  },
  {
    title: 'Replace a function that an ES module imports',
    tried: 'Native ES modules. testdouble uses `replaceEsm`; the other peers are given the namespace.',
    agent: true,
    usual: async (kit, url) => kit.replace(await import(url), 'now', () => 7),
    doublecast: async ({ lib }, url) => mockFunction(lib, (await import(url)).now),
    testdouble: ({ lib }, url) => lib.replaceEsm(fileURLToPath(url), { now: () => 7 }),
    async check(_kit, replace) {
      await replace(subject('clock.mjs'));
      assert.equal((await import(subject('clock-user.mjs'))).stamp(), 7);
    },
  },
  {
    title: 'Replace a module without loading it',
    tried:
      'A CommonJS dependency throws as it loads. doublecast and testdouble take its path; the others need its exports.',
    agent: true,
    usual: (kit, path) => kit.replace(require(path), 'read', () => 7),
    doublecast: ({ lib }, path) => lib.mockModule(path, { exports: { read: () => 7 } }),
    testdouble: ({ lib }, path) => lib.replace(path, { read: () => 7 }),
    check(_kit, replace) {
      replace(require.resolve('./driver.cjs'));
      assert.equal(require('./driver-user.cjs').read(), 7);
    },
  },
  {
    title: 'Hold back a static block',
    tried: "A class's static block throws. Load the class and call a real method. The peers need the class first.",
    agent: true,
    usual: (kit) => kit.spyOn(require('./native.cjs').Native, []),
    doublecast: ({ lib }) => lib.stubStaticInitializer('Native'),
    check(_kit, holdBack) {
      holdBack();
      assert.equal(new (require('./native.cjs').Native)().version(), 7);
    },
  },
];
