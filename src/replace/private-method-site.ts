// The site of a `#private` method, which the agent diverts wherever its class uses it.
import type { AnyClass, AnyFunction } from '../base/builtins';
import { hiddenField } from '../base/hidden-field';
import { newTable, type Table } from '../base/table';
import type { Undo } from './replacement';
import { interceptPrivateMethod } from './runtime/replacements';
import { type Manner, Site } from './site';

class PrivateMethodSite extends Site {
  constructor(
    private readonly type: AnyClass,
    private readonly name: string,
  ) {
    super();
  }

  protected divert(): Undo {
    const route = (self: unknown, callee: AnyFunction, args: unknown[]): unknown =>
      this.run(self, args, { boundary: route, callee });
    return interceptPrivateMethod(this.type, this.name, route) as Undo;
  }

  protected real(_self: unknown, { callee }: Manner): AnyFunction {
    return callee as AnyFunction;
  }
}

const privateMethodSites = hiddenField<Table<Site>>();

/** The uses of a `#private` method that `type` declares and that the agent can reach. */
export function privateMethodSite(type: AnyClass, name: string): Site {
  const sites = privateMethodSites.get(type) ?? newTable();
  privateMethodSites.set(type, sites);
  sites[name] ??= new PrivateMethodSite(type, name);
  return sites[name];
}
