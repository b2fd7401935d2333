// What the language and other libraries ask of any object to learn its kind. A mock that answered would mislead them.
import type { Key } from '../base/builtins';
import { isWellKnownSymbol } from '../base/reflection';

const NAMES = new Set<Key>([
  ...['then', 'toJSON', 'asymmetricMatch', 'nodeType'],
  ...['_isMockFunction', '_isMockObject', 'isSinonProxy', '_isBuffer', '_bsontype', '_isAMomentObject'],
  ...[
    'onModuleInit',
    'onModuleDestroy',
    'onApplicationBootstrap',
    'beforeApplicationShutdown',
    'onApplicationShutdown',
  ],
  ...['ngOnInit', 'ngOnDestroy', 'ngOnChanges', 'ngDoCheck'],
  ...['ngAfterContentInit', 'ngAfterContentChecked', 'ngAfterViewInit', 'ngAfterViewChecked'],
]);

const BRAND_PREFIX = /^(@@|\$\$|__|ɵ)/;

export function isProbe(key: Key): boolean {
  if (typeof key === 'symbol') return isWellKnownSymbol(key) || Symbol.keyFor(key) !== undefined;
  return NAMES.has(key) || BRAND_PREFIX.test(key);
}

/** The one probe that is a call: pretty-format asks every object whether it is a custom element. */
export function isElementProbe(args: readonly unknown[]): boolean {
  return args.length === 1 && args[0] === 'is';
}
