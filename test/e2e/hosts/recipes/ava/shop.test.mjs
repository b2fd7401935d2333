import test from 'ava';
import { mockConstruction, scope, when } from 'doublecast';
import { checkout, Till } from './shop.mjs';

for (const total of [1, 2]) {
  test(`charges ${total}`, (t) =>
    scope(async () => {
      when(mockConstruction(Till).anyInstance.total()).thenReturn(total);
      t.is(await checkout(), total);
    }));
}
