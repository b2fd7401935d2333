import { expect } from 'chai';
import fc from 'fast-check';
import * as dc from '../../src';
import { intercept, isGetter, isMethod, isStatic } from '../../src/entries/intercept';
import { check } from '../support/property';

function world() {
  class Base {
    static make() {
      return 'made';
    }
    run() {
      return 'ran';
    }
    get state() {
      return 'state';
    }
  }
  class Sub extends Base {
    static limit = 1;
    field = 1;
    arrow = () => 'arrow';
    extra() {
      return this.run();
    }
  }
  const instance = Object.defineProperty(new Sub(), 'fixed', { value: () => 'fixed', writable: true });
  const holder = { Sub, helper: () => 'helper', field: 1 };
  const objects = [Base, Sub, Base.prototype, Sub.prototype, instance, holder];
  return {
    holder,
    objects,
    descriptors: () =>
      objects.map((object) =>
        Reflect.ownKeys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)]),
      ),
    answers: () => [
      Sub.make(),
      instance.extra(),
      instance.state,
      instance.arrow(),
      holder.helper(),
      new holder.Sub().run(),
    ],
  };
}

const passOn = (call) => call.proceed();

/** Each gives what `restore` takes. */
const CHANGES = {
  spy: (object) => (typeof object === 'function' ? dc.spyStatic(object) : dc.spy(object)),
  mockStatic: (object) => dc.mockStatic(object),
  withProps: (object) => dc.spyStatic(object, { props: { field: 2, added: 3 } }),
  stubField(object) {
    const handle = dc.spyStatic(object);
    if (Object.hasOwn(object, 'field')) dc.when(() => object.field).thenReturn(2);
    return handle;
  },
  intercept: (object) => intercept(object, isMethod().or(isGetter()).or(isStatic()) as any, passOn),
  mockConstruction: (_object, holder) => dc.mockConstruction(holder, 'Sub'),
  spyConstruction: (_object, holder) => dc.spyConstruction(holder, 'Sub'),
};

describe('any sequence of mock, spy, intercept and restore', () => {
  it('leaves every descriptor as it was', () => {
    const aStep = fc.tuple(fc.constantFrom(...Object.keys(CHANGES), 'restore', 'restore'), fc.nat(5));
    const anEnding = fc.constantFrom('oldest first', 'restoreAll', 'scope');
    let mostAtOnce = 0;
    const leavesNoTrace = (steps, ending) => {
      const { holder, objects, descriptors, answers } = world();
      const before = [descriptors(), answers()];
      dc.scope(() => {
        const open = [];
        for (const [name, index] of steps) {
          try {
            if (name !== 'restore') open.push(CHANGES[name](objects[index], holder));
            else if (open.length > 0) dc.restore(...open.splice(index % open.length, 1));
          } catch (error) {
            if (!/already mocked/.test(error.message)) throw error;
          }
          mostAtOnce = Math.max(mostAtOnce, open.length);
        }
        if (ending === 'scope') return;
        if (ending === 'restoreAll') dc.restoreAll();
        else for (const target of open) dc.restore(target);
        expect([descriptors(), answers()]).to.eql(before);
      });
      expect([descriptors(), answers()]).to.eql(before);
    };
    check(500, fc.property(fc.array(aStep, { minLength: 1, maxLength: 12 }), anEnding, leavesNoTrace));
    expect(mostAtOnce).to.be.above(5);
  });
});
