// Never run. Each line after @ts-expect-error must fail to compile, and all others must compile.
import { type Handle, internals, replace, runModuleInitializer, stubModuleInitializer } from '../../src';

declare const limits: {
  readonly LIMIT: 5;
  readonly ON: true;
  mode: 'on' | 'off';
  fee(cents: number): number;
  tag?: string;
};

export const handle: Handle = replace(limits, 'LIMIT', 1);
replace(limits, 'ON', false);
replace(limits, 'mode', 'off');
replace(limits, 'tag', undefined);
replace(limits, 'fee', (cents) => cents * 2);
// @ts-expect-error
replace(limits, 'LIMIT', '1');
// @ts-expect-error
replace(limits, 'mode', 'auto');
// @ts-expect-error
replace(limits, 'fee', (cents: string) => cents.length);
// @ts-expect-error
replace(limits, 'LIMITS', 1);
// @ts-expect-error
replace(limits, 'LIMIT');
// @ts-expect-error
replace('text', 'length', 1);

replace(process.env, 'KEY', 'test');
replace(process.env, 'KEY', undefined);
replace(process, 'argv', ['node']);
replace(process, 'platform', 'win32');
replace(globalThis, 'anythingNew', 1);
replace(globalThis, 'fetch', async () => new Response());
// @ts-expect-error
replace(process.env, 'PORT', 80);
// @ts-expect-error
replace(process, 'platform', 'windows');
// @ts-expect-error
replace(globalThis, 'fetch', 1);

internals(limits).anything(1);
replace(internals('./limits'), 'anything', 1);
const inside = internals<{ RATE: number }>(limits);
replace(inside, 'RATE', 0);
// @ts-expect-error
replace(inside, 'RATE', 'none');
// @ts-expect-error
inside.rate;
// @ts-expect-error
internals(1);

stubModuleInitializer('./server', { only: ['main'] });
export const running: Promise<void> | undefined = runModuleInitializer(limits);
// @ts-expect-error
stubModuleInitializer(limits);
// @ts-expect-error
stubModuleInitializer('./server', { only: 'main' });
// @ts-expect-error
runModuleInitializer();
