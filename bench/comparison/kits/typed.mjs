// The libraries that make a double of a whole type. kits/index.mjs says what each operation means.
import { byHand } from '../by-hand.mjs';

const assign = byHand((holder, key, fake) => {
  const real = holder[key];
  holder[key] = fake;
  return () => {
    holder[key] = real;
  };
});

export const doublecast = (dc) => ({
  ofClass: (Class) => dc.mock(Class),
  ofInterface: () => dc.mock(),
  spyOn: (object) => dc.spy(object),
  stub: (double, method, args, answer) => dc.when(double[method](...args)).thenReturn(answer),
  verify: (double, method, args, count) => void dc.verify(double, dc.times(count))[method](...args),
  anyNumber: dc.anyNumber,
  replace(holder, key, fake) {
    dc.spyStatic(holder);
    dc.whenCalled(holder[key]).thenCall(fake);
    return dc.restoreAll;
  },
});

export const substitute = ({ Substitute, Arg }) => ({
  ofClass: () => Substitute.for(),
  ofInterface: () => Substitute.for(),
  spyOn(object, methods) {
    const double = Substitute.for();
    for (const method of methods) double[method](Arg.all()).mimicks(object[method].bind(object));
    return double;
  },
  stub: (double, method, args, answer) => double[method](...args).returns(answer),
  verify: (double, method, args, count) => void double.received(count)[method](...args),
  replace: assign,
});

export function tsMockito(lib) {
  const controls = new WeakMap();
  const paired = (control, double = lib.instance(control)) => {
    controls.set(double, control);
    return double;
  };
  const describe = (double, method, args) =>
    controls.get(double)[method](...args.map((arg) => (arg.constructor === Object ? lib.deepEqual(arg) : arg)));
  return {
    controls,
    ofClass: (Class) => paired(lib.mock(Class)),
    ofInterface: () => paired(lib.mock()),
    spyOn: (object) => paired(lib.spy(object), object),
    stub: (double, method, args, answer) => lib.when(describe(double, method, args)).thenReturn(answer),
    verify: (double, method, args, count) => lib.verify(describe(double, method, args)).times(count),
    anyNumber: lib.anyNumber,
    replace(holder, key, fake) {
      const control = lib.spy(holder);
      lib.when(control[key]()).thenCall(fake);
      return () => lib.reset(control);
    },
  };
}

export function testdouble(td) {
  td.config({ ignoreWarnings: true });
  return {
    ofClass: (Class) => td.instance(Class),
    ofInterface: () => td.object(),
    spyOn: byHand((object, methods) => {
      for (const method of methods) {
        const real = object[method].bind(object);
        td.when(td.replace(object, method)(), { ignoreExtraArgs: true }).thenDo(real);
      }
      return object;
    }),
    stub: (double, method, args, answer) => td.when(double[method](...args)).thenReturn(answer),
    verify: (double, method, args, times) => td.verify(double[method](...args), { times }),
    anyNumber: () => td.matchers.isA(Number),
    replace(holder, key, fake) {
      td.replace(holder, key, fake);
      return td.reset;
    },
  };
}
