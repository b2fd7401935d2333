// The exports of a mocked module: doubles, and in front of them the values that the test gives.
import { asUser, internally } from '../../base/activity';
import { type AnyFunction, isObject } from '../../base/builtins';
import { moduleHost } from '../registry/host';
import type { MockedExports } from '../registry/module-change';
import { exportGivenTooLate, exportNotGivenYet } from './messages';
import { createModuleDouble, type ExportWatcher } from './module-double';

type Update = Parameters<MockedExports['bind']>[0];

/** Stands for a value that the test file has yet to make, and passes everything on to it from then on. */
function placeholder(target: () => object): object {
  const forward =
    (trap: keyof typeof Reflect) =>
    (_own: object, ...args: unknown[]) =>
      (Reflect[trap] as AnyFunction)(target(), ...args);
  const traps = ['apply', 'construct', 'get', 'set', 'has', 'ownKeys', 'deleteProperty', 'getPrototypeOf'] as const;
  // Bound, it can be called and constructed, and has no `prototype` that the proxy would have to report.
  return new Proxy(function late(): void {}.bind(undefined), {
    ...Object.fromEntries(traps.map((trap) => [trap, forward(trap)])),
    getOwnPropertyDescriptor(_own, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(target(), key);
      return descriptor && { ...descriptor, configurable: true };
    },
  });
}

export class GivenExports implements MockedExports, ExportWatcher {
  readonly value: object;
  private readonly given = new Map<string, unknown>();
  /** The names whose value in `given` is a placeholder. */
  private readonly awaited = new Set<string>();
  private readonly read = new Set<string>();
  private readonly updates: Update[] = [];
  private declared: string[] | undefined;

  constructor(
    private readonly specifier: string,
    private readonly files: readonly string[],
  ) {
    this.value = createModuleDouble(specifier, this);
  }

  names(): string[] {
    this.declared ??= moduleHost().exportNames(this.files);
    return [...this.declared, ...this.given.keys()];
  }

  noteRead(name: string): void {
    this.read.add(name);
  }

  bind(update: Update): void {
    this.updates.push(update);
    this.refresh(update);
  }

  /** For a hoisted call, whose value for `name` needs something that the file has yet to make. */
  expect(name: string): void {
    this.awaited.add(name);
    const target = (): object => {
      if (this.awaited.has(name)) throw internally(() => exportNotGivenYet(this.specifier, name));
      return this.given.get(name) as object;
    };
    this.define(name, placeholder(target));
  }

  /** Values that were hoisted stay, since modules hold them already. */
  give(values: object): void {
    const fresh = Object.entries(values).filter(([name]) => !this.given.has(name) || this.awaited.has(name));
    for (const [name, value] of fresh) {
      const canBeReached = this.awaited.has(name) && isObject(value);
      if (this.read.has(name) && !canBeReached) throw exportGivenTooLate(this.specifier, name);
    }
    for (const [name, value] of fresh) {
      this.define(name, value);
      this.awaited.delete(name);
    }
    if (fresh.length > 0) for (const update of this.updates) this.refresh(update);
  }

  private define(name: string, value: unknown): void {
    this.given.set(name, value);
    Object.defineProperty(this.value, name, { value, writable: true, enumerable: true, configurable: true });
  }

  /** A mock makes no member for the library's own reads. */
  private refresh(update: Update): void {
    update((name) => asUser(() => Reflect.get(this.value, name)));
  }
}
