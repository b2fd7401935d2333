import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const recording = [
  {
    title: 'Record calls to a file and replay them',
    tried: 'Run twice; the real collaborator may run only once. In the peers, look for an export named for recording.',
    usual({ lib }, ...args) {
      const key = Object.keys(lib).find((name) => /record|replay|characteri|snapshot/i.test(name));
      assert.ok(key, 'There is no such export.');
      return lib[key](...args);
    },
    doublecast: async (_kit, ...args) => (await import('../../../dist/characterize.mjs')).characterize(...args),
    async check(_kit, characterize) {
      // On CI, doublecast refuses to make a missing recording.
      delete process.env.CI;
      const dir = mkdtempSync(join(tmpdir(), 'doublecast-comparison-'));
      let realCalls = 0;
      const ids = { next: () => ++realCalls };
      try {
        for (const _ of ['record', 'replay'])
          assert.equal(await characterize('ids', { ids }, () => ids.next(), { dir }), 1);
        assert.equal(realCalls, 1);
      } finally {
        rmSync(dir, { recursive: true });
      }
    },
  },
];
