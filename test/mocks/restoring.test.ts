import { expect } from 'chai';
import fc from 'fast-check';
import * as dc from '../../src';
import { intercept, isGetter, isMethod, isStatic } from '../../src/entries/intercept';
import { check } from '../support/property';
import { IRREPLACEABLE, REPLACEABLE } from './unusual-targets';

const UNUSUAL = [...Object.values(REPLACEABLE), ...Object.values(IRREPLACEABLE)];

function world(kind) {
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
  const unusual: any = UNUSUAL[kind]();
  const objects = [Base, Sub, Base.prototype, Sub.prototype, instance, holder, unusual];
  return {
    holder,
    objects,
    // A proxy decides for itself in which order it lists its keys.
    descriptors: () =>
      objects.map((object) => [
        object !== unusual && Reflect.ownKeys(object),
        Object.getOwnPropertyDescriptors(object),
      ]),
    answers: () => [
      Sub.make(),
      instance.extra(),
      instance.state,
      instance.arrow(),
      holder.helper(),
      unusual.first(),
      unusual.run(),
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
    const aStep = fc.tuple(
      fc.constantFrom(...Object.keys(CHANGES), 'restore', 'restore'),
      fc.constantFrom(0, 1, 2, 3, 4, 5, 6, 6),
    );
    const anEnding = fc.constantFrom('oldest first', 'restoreAll', 'scope');
    let mostAtOnce = 0;
    const leavesNoTrace = (steps, ending, kind) => {
      const { holder, objects, descriptors, answers } = world(kind);
      const before = [descriptors(), answers()];
      dc.scope(() => {
        const open = [];
        for (const [name, index] of steps) {
          try {
            if (name !== 'restore') open.push(CHANGES[name](objects[index], holder));
            else if (open.length > 0) dc.restore(...open.splice(index % open.length, 1));
          } catch (error) {
            const mayBeRefused = index === 6 && error instanceof dc.MisuseError;
            if (!mayBeRefused && !/already mocked/.test(error.message)) throw error;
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
    check(
      500,
      fc.property(
        fc.array(aStep, { minLength: 1, maxLength: 12 }),
        anEnding,
        fc.nat(UNUSUAL.length - 1),
        leavesNoTrace,
      ),
    );
    expect(mostAtOnce).to.be.above(5);
  });
});
