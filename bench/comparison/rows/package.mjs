import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { PACKAGES, ROOT } from '../../support/libraries.mjs';
import { asEvidence } from '../by-hand.mjs';
import { KITS } from '../kits/index.mjs';
import { Counter } from '../subjects/classes.mjs';

const folderOf = (name) => (name === 'doublecast' ? ROOT : join(ROOT, 'bench/node_modules', PACKAGES[name]));

async function bundledForBrowsers(name) {
  // testdouble ships a build of its own for browsers.
  const entry = name === 'testdouble' ? './dist/testdouble.js' : PACKAGES[name];
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    stdin: { contents: `globalThis.lib = require('${entry}');`, resolveDir: folderOf(name) },
    bundle: true,
    platform: 'browser',
    write: false,
    logLevel: 'silent',
  });
  const page = { console, setTimeout, clearTimeout, setInterval, clearInterval, queueMicrotask, performance };
  runInNewContext(`globalThis.window = globalThis.self = globalThis;\n${outputFiles[0].text}`, page);
  return page.td ?? page.lib.default ?? page.lib;
}

export const packaging = [
  {
    title: 'Fake timers',
    tried:
      'Pass an hour at once. doublecast has `doublecast/time`; in the peers, look for an export with "timer" or "clock" in its name.',
    usual({ lib }) {
      const key = Object.keys(lib).find((name) => /timer|clock/i.test(name) && typeof lib[name] === 'function');
      assert.ok(key, 'There is no such export.');
      return lib[key]();
    },
    doublecast: async () => (await import('../../../dist/time.mjs')).mockTime(),
    async check(_kit, install) {
      const clock = await install();
      let fired = false;
      setTimeout(() => {
        fired = true;
      }, 3_600_000);
      clock.tick(3_600_000);
      clock.restore();
      assert.ok(fired);
    },
  },
  {
    title: 'Runs without Node',
    tried:
      "Bundle it with esbuild for browsers, with no polyfills, and verify a call in a context without Node's globals. testdouble has a browser build.",
    async check({ name }) {
      const kit = KITS[name](await bundledForBrowsers(name));
      asEvidence(() => {
        const counter = kit.ofClass(Counter);
        counter.add(1);
        kit.verify(counter, 'add', [1], 1);
      });
    },
  },
  {
    title: 'No dependencies',
    tried: 'Read `dependencies` in its package.json.',
    check({ name }) {
      const { dependencies = {} } = JSON.parse(readFileSync(join(folderOf(name), 'package.json'), 'utf8'));
      assert.equal(Object.keys(dependencies).length, 0, `It has ${Object.keys(dependencies).length}.`);
    },
  },
];
