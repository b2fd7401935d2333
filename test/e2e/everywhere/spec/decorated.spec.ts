import { strictEqual } from 'node:assert';
import { stubStaticInitializer } from 'doublecast';
import { decorated, Pump } from './decorated';

stubStaticInitializer('Pump');

it('runs the decorators of a class whose initializer is stubbed', () => {
  strictEqual(decorated.join(), 'method,class,after the class');
  strictEqual(Pump.pressure, undefined);
  strictEqual(new Pump().start(), 'started');
});
