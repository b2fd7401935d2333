// Compiled, never run. Each `@ts-expect-error` is itself an error if the line below it compiles.
import { loadFresh, mockConstruction, mockModule, verify, when } from 'doublecast';

type Path = typeof import('node:path');
type Net = typeof import('node:net');

export async function freshModules(): Promise<void> {
  const path: Path = await loadFresh(() => import('node:path'), { also: ['./config'] });
  const atOnce: number = loadFresh(() => 1);
  // @ts-expect-error: with `import` it gives a promise
  loadFresh(() => import('node:path')).join(path.sep, String(atOnce));
  // @ts-expect-error: no such export
  (await loadFresh(() => import('node:path'))).missing;
  // @ts-expect-error: it takes a callback, not a specifier
  loadFresh('./orders');
  // @ts-expect-error: nor a module that is loading already
  loadFresh(import('node:path'));
  // @ts-expect-error: `also` is a list
  loadFresh(() => 1, { also: './config' });
}

export function mockedModules(): void {
  const path = mockModule<Path>('node:path', { exports: { sep: '/' } });
  when(path.basename('a')).thenReturn('b');
  // @ts-expect-error: it gives a string
  when(path.basename('a')).thenReturn(1);
  // @ts-expect-error: no such export
  verify(path).missing();
  // @ts-expect-error: a given value has the type of its export
  mockModule<Path>('node:path', { exports: { sep: 1 } });
  // @ts-expect-error: no such export to give
  mockModule<Path>('node:path', { exports: { missing: 1 } });
  // @ts-expect-error: no such option
  mockModule('node:path', { factory: () => ({}) });
  // @ts-expect-error: it takes a specifier, not a module
  mockModule(path);

  const sockets = mockConstruction(mockModule<Net>('node:net').Socket);
  // @ts-expect-error: its instances are typed
  sockets.instances[0].missing();

  // Without a type, anything goes, and `exports` does not narrow the rest.
  const untyped = mockModule('./generated', { virtual: true, exports: { port: 80 } });
  when(untyped.connect(1)).thenReturn('connected');
  const pools = mockConstruction(untyped.Pool);
  when(() => pools.instances[0].query('SELECT 1')).thenResolve({ rows: [] });
  verify(untyped('key').charges).create({ amount: 1 });
}
