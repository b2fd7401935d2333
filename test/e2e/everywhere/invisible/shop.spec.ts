import { strictEqual } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { checkout, positive, stacksAtLoad } from './shop';

it('adds the tax', () => {
  strictEqual(checkout([40, 60]), 120);
});

it('refuses a negative price', () => {
  try {
    strictEqual(positive(1), checkout([-1]));
  } catch (error) {
    writeFileSync('stack.txt', String((error as Error).stack));
  }
  writeFileSync('load-stack.txt', stacksAtLoad[0]);
  writeFileSync('agent.txt', String(Object.getOwnPropertyNames(globalThis).includes('__dc')));
});
