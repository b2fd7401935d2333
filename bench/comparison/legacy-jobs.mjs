// Jobs on legacy modules, and each module mocker's own way to do them. Where one has no way, the nearest is tried.
// A way is the body of a test, which must give 7. `top` stands before the test, where a runner hoists from.

export const SUBJECTS = {
  'driver.cjs': "throw new Error('no device');",
  'meter.cjs': "const driver = require('./driver.cjs');\nexports.read = () => driver.read();",
  'panel.cjs': "const meter = require('./meter.cjs');\nexports.read = () => meter.read();",
  'driver.mjs': "export const read = () => 0;\nthrow new Error('no device');",
  'meter.mjs': "import { read as fromDriver } from './driver.mjs';\nexport const read = () => fromDriver();",
  'panel.mjs': "export { read } from './meter.mjs';",
};

/** Vitest mocks only what is imported, so it gets each subject as an ES module. */
function addSubject(name, body, exported) {
  SUBJECTS[`${name}.cjs`] = `${body}\nmodule.exports = { ${exported} };`;
  SUBJECTS[`${name}.mjs`] = `${body}\nexport { ${exported} };`;
}
addSubject('port', 'const port = Number(process.env.LEGACY_PORT);', 'port');
addSubject('fees', 'function fee() { return 0; }\nfunction total() { return fee(); }', 'total');
addSubject('limits', 'const LIMIT = 0;\nfunction limit() { return LIMIT; }', 'limit');
addSubject('script', "function main() { throw new Error('started'); }\nfunction help() { return 7; }\nmain();", 'help');
addSubject(
  'routes',
  'function check() { return 0; }\nconst bound = check.bind(null);\nconst route = () => bound();',
  'check, route',
);

const SEVEN = '{ read: () => 7 }';

function replacingDriver(entry, proxyquireFlags = '') {
  return {
    doublecast: `dc.mockModule('./driver.cjs', { exports: ${SEVEN} }); return dc.loadFresh(() => require('./${entry}.cjs')).read();`,
    'jest.mock': {
      top: `jest.mock('./driver.cjs', () => (${SEVEN}));`,
      test: `return require('./${entry}.cjs').read();`,
    },
    'vi.mock': {
      top: `vi.mock('./driver.mjs', () => (${SEVEN}));`,
      test: `return (await import('./${entry}.mjs')).read();`,
    },
    proxyquire: `return proxyquire('./${entry}.cjs', { './driver.cjs': { read: () => 7, '@noCallThru': true${proxyquireFlags} } }).read();`,
    rewire: `const it = rewire('./${entry}.cjs'); it.__set__('driver', ${SEVEN}); return it.read();`,
  };
}

/** The peers that reach no binding replace the export of that name. */
function replacingBinding(file, name, value, call) {
  return {
    'jest.mock': {
      top: `jest.mock('./${file}.cjs', () => ({ ...jest.requireActual('./${file}.cjs'), ${name}: ${value} }));`,
      test: `return require('./${file}.cjs').${call}();`,
    },
    'vi.mock': {
      top: `vi.mock('./${file}.mjs', async (real) => ({ ...(await real()), ${name}: ${value} }));`,
      test: `return (await import('./${file}.mjs')).${call}();`,
    },
    proxyquire: `return Object.assign(proxyquire('./${file}.cjs', {}), { ${name}: ${value} }).${call}();`,
    rewire: `const it = rewire('./${file}.cjs'); it.__set__('${name}', ${value}); return it.${call}();`,
  };
}

const twice = (load) =>
  `let sum = 0; for (const port of ['3', '4']) { process.env.LEGACY_PORT = port; sum += (${load}).port; } return sum;`;

export const JOBS = [
  {
    title: 'Replace a module without loading it',
    tried: 'A direct dependency throws as it loads.',
    ...replacingDriver('meter'),
  },
  {
    title: 'Replace a dependency of a dependency',
    tried: 'The same, one module further down. proxyquire has `@global`.',
    ...replacingDriver('panel', ", '@global': true"),
  },
  {
    title: 'The same in native ES modules',
    tried:
      'Jest has `unstable_mockModule`, under `--experimental-vm-modules`. proxyquire and rewire are given the file.',
    ...replacingDriver('meter'),
    doublecast: `dc.mockModule('./driver.mjs', { exports: ${SEVEN} }); return (await dc.loadFresh(() => import('./panel.mjs'))).read();`,
    'jest.mock': `jest.unstable_mockModule('./driver.mjs', () => (${SEVEN})); return (await import('./panel.mjs')).read();`,
    proxyquire: `return proxyquire('./meter.mjs', { './driver.mjs': { read: () => 7, '@noCallThru': true } }).read();`,
    rewire: `const it = rewire('./meter.mjs'); it.__set__('fromDriver', () => 7); return it.read();`,
  },
  {
    title: 'Load a module afresh',
    tried: 'It reads `process.env` as it loads. Load it twice, with two values.',
    doublecast: twice("dc.loadFresh(() => require('./port.cjs'))"),
    'jest.mock': twice("jest.resetModules(), require('./port.cjs')"),
    'vi.mock': twice("vi.resetModules(), await import('./port.mjs')"),
    proxyquire: twice("proxyquire('./port.cjs', {})"),
    rewire: twice("rewire('./port.cjs')"),
  },
  {
    title: 'Replace a function that is not exported',
    tried: 'An exported function calls it. rewire has `__set__`; the other peers replace an export of that name.',
    ...replacingBinding('fees', 'fee', '() => 7', 'total'),
    doublecast:
      "const it = require('./fees.cjs'); dc.mockStatic(dc.internals(it).fee, { answer: () => 7 }); return it.total();",
  },
  {
    title: 'Replace a top-level `const`',
    tried: 'An exported function reads it. The peers do as in the row before.',
    ...replacingBinding('limits', 'LIMIT', '7', 'limit'),
    doublecast: "const it = require('./limits.cjs'); dc.replace(dc.internals(it), 'LIMIT', 7); return it.limit();",
  },
  {
    title: 'Replace a function that was bound at load',
    tried: 'The module has bound its own exported function, and calls that copy. The peers do likewise.',
    ...replacingBinding('routes', 'check', '() => 7', 'route'),
    doublecast: "const it = require('./routes.cjs'); dc.mockStatic(it.check, { answer: () => 7 }); return it.route();",
  },
  {
    title: 'Load a script without its `main()`',
    tried: '`main()` throws. Load the file and call a real function of it. The peers do likewise.',
    ...replacingBinding('script', 'main', '() => {}', 'help'),
    doublecast: "dc.stubModuleInitializer('./script.cjs'); return require('./script.cjs').help();",
  },
];
