import { intercept, named, newProxy, takesArguments } from '../../dist/intercept.mjs';

export const CALLS = 1_000_000;
export const BASELINE = 'Proxy with an apply trap';

// Compiled anew each time, as the traps and interceptors of different tests are different code.
let made = 0;
export const fresh = (source) => new Function(`/* ${made++} */ return ${source}`)();
const passThrough = () => fresh('(call) => call.proceed()');

function inPlace(Class, selector = named('add'), count = 1) {
  intercept(Class, selector, ...Array.from({ length: count }, passThrough));
  return new Class();
}

/** Each takes a class with a method `add`, and gives the object to call it on. */
export const cases = {
  'plain call': { make: (Class) => new Class() },
  [BASELINE]: {
    make(Class) {
      const apply = fresh('(method, self, args) => Reflect.apply(method, self, args)');
      Class.prototype.add = new Proxy(Class.prototype.add, { apply });
      return new Class();
    },
  },
  'one interceptor': { make: inPlace },
  "one interceptor, in a runner's test": { make: inPlace, scope: 'entered' },
  'one interceptor, in scope(fn)': { make: inPlace, scope: 'async' },
  'one interceptor, beside a concurrent test': { make: inPlace, scope: 'concurrent' },
  'one interceptor, inherited method': { make: (Class) => inPlace(class extends Class {}) },
  'one interceptor, takesArguments(2)': { make: (Class) => inPlace(Class, named('add').and(takesArguments(2))) },
  'three interceptors': { make: (Class) => inPlace(Class, named('add'), 3) },
  'newProxy with a target': { make: (Class) => newProxy(passThrough(), { target: new Class() }) },
};
