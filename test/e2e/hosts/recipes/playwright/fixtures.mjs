import { test as base } from '@playwright/test';
import { scope } from 'doublecast';

async function inScope({ playwright: _ }, use) {
  const opened = scope();
  await use();
  opened.close();
}

export const test = base.extend({ doubles: [inScope, { auto: true }] });
