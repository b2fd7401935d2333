import { expect } from '@playwright/test';
import { mockConstruction, when } from 'doublecast';
import { test } from './fixtures.mjs';
import { checkout, Till } from './shop.mjs';

for (const total of [1, 2]) {
  test(`charges ${total}`, async () => {
    when(mockConstruction(Till).anyInstance.total()).thenReturn(total);
    expect(await checkout()).toBe(total);
  });
}
