// Routes Jest's `require`. Copies wait in Jest's own cache, so `jest.resetModules` and `jest.isolateModules` cover them.
import { activity, internally } from '../../../base/activity';
import { defineProperty, getOwnPropertyDescriptor, ownKeys } from '../../../base/builtins';
import { route } from '../../../modules/registry/route';
import { CommonJsCopies, type CommonJsModule } from '../modules/commonjs-copies';
import { type Require, type RuntimeParts, resolveWith } from './runtime';

export function routeRequires(parts: RuntimeParts): CommonJsCopies {
  const copies = new CommonJsCopies(parts.commonJsCache, parts.commonJsCache);

  function routed(module: CommonJsModule, plain: Require): Require {
    const { filename: file } = module;
    function require(specifier: string): unknown {
      if (activity.internal || typeof specifier !== 'string') return plain(specifier);
      const destination = internally(() =>
        route(copies.importer(module), specifier, () => resolveWith(parts, 'resolveCjs', specifier, file)),
      );
      if (destination === undefined) return plain(specifier);
      if ('mock' in destination) return destination.mock.exports.value;
      const finish = internally(() => copies.begin(destination, module));
      try {
        return plain(specifier);
      } finally {
        internally(finish);
      }
    }
    for (const key of ownKeys(plain)) {
      if (key !== 'name' && key !== 'length') defineProperty(require, key, getOwnPropertyDescriptor(plain, key) ?? {});
    }
    return require;
  }

  parts.wrapMakeRequire((make) => (module, options) => {
    const plain = make(module, options);
    return options?.isInternalModule ? plain : internally(() => routed(module, plain));
  });
  // Compiling is half of what a copy costs, so all copies of a file share the result.
  const compiled = new Map<string, { code: string; result: unknown }>();
  parts.wrapCompile(
    (compile) => (code, file) =>
      internally(() => {
        if (!copies.isLoading(file)) return compile(code, file);
        if (compiled.get(file)?.code !== code) compiled.set(file, { code, result: compile(code, file) });
        return compiled.get(file)?.result;
      }),
  );
  return copies;
}
