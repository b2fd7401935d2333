import { expect } from 'chai';
import * as real from 'ts-mockito';
import { Matcher as RealMatcher } from 'ts-mockito/lib/matcher/type/Matcher';
import * as core from '../../src';
import ours, {
  anything,
  capture,
  deepEqual,
  instance,
  Matcher,
  mock,
  reset,
  spy,
  verify,
  when,
} from '../../src/entries/ts-mockito';
import { expectFailure, expectMisuse, scoped } from '../support/checks';

abstract class Repo {
  user: object;
  onEvent = (_name) => 'real';
  static open() {
    return 'real';
  }
  abstract connect(): string;
  find(..._args) {
    return this.connect();
  }
  get size() {
    return 1;
  }
}

const cart = () => ({ items: 2, total: (..._args) => 'real' });

/** What each of the two gives, or the class of its error. */
function outcomes(program): unknown[] {
  return [real, ours].map((lib) => {
    try {
      return core.scope(() => program(lib));
    } catch (error) {
      return `throws ${error.name}`;
    }
  });
}

function passes(check): boolean {
  try {
    check();
    return true;
  } catch (error) {
    if (error instanceof core.MisuseError) throw error;
    return false;
  }
}

describe('doublecast/ts-mockito does as ts-mockito does', () => {
  const CASES: Record<string, [unknown, (lib) => unknown]> = {
    'gives null for a field, and a method for an arrow function or an abstract one': [
      [null, null, null, null],
      ({ mock, instance }) => {
        const repo = instance(mock(Repo));
        return [repo.user, repo.missing, repo.onEvent(), repo.connect()];
      },
    ],
    'keeps a field that is assigned': [
      5,
      ({ mock, instance }) => Object.assign(instance(mock(Repo)), { user: 5 }).user,
    ],
    'stubs and counts a property of an interface, which is null after a reset': [
      [1, 2, true, null],
      ({ mock, instance, when, verify, reset }) => {
        const config = mock();
        when(config.port).thenReturn(1, 2);
        const seen = [instance(config).port, instance(config).port, passes(() => verify(config.port).twice())];
        reset(config);
        return [...seen, instance(config).port];
      },
    ],
    'takes the line that makes a mock of an interface awaitable': [
      undefined,
      ({ mock, instance, when }) => {
        const repo = mock();
        when(repo.then).thenReturn(undefined);
        return instance(repo).then;
      },
    ],
    'stubs a field of a spy, and puts all back at a reset': [
      [7, 'stub', 2, 'real'],
      ({ spy, when, reset }) => {
        const [object, again] = [cart(), cart()];
        const [spied, other] = [spy(object), spy(again)];
        when(spied.items).thenReturn(7);
        when(other.total()).thenReturn('stub');
        const before = [object.items, again.total()];
        reset(other);
        return [...before, again.items, again.total()];
      },
    ],
    'spies on the statics of a class, and the members of a function': [
      ['stub', 'stub', 'real'],
      ({ spy, when }) => {
        class Pool {
          static open = Repo.open;
        }
        const request = Object.assign(() => 'real', { get: () => 'real' });
        when(spy(Pool).open()).thenReturn('stub');
        when(spy(request).get()).thenReturn('stub');
        return [Pool.open(), request.get(), request()];
      },
    ],
    'counts anew for a second spy on one object': [
      [true, true],
      ({ spy, verify }) => {
        const object = cart();
        const first = spy(object);
        object.total();
        const second = spy(object);
        object.total();
        return [passes(() => verify(first.total()).twice()), passes(() => verify(second.total()).once())];
      },
    ],
    'takes a matcher that the code under test passes on for a value': [
      true,
      ({ mock, instance, verify, anything, anyString }) => {
        const repo = mock(Repo);
        instance(repo).find(anyString());
        return passes(() => verify(repo.find(anything())).once());
      },
    ],
    'tells two mocks of a class apart in deepEqual and objectContaining': [
      [true, false, true, false],
      (lib) => {
        const [repo, one, other] = [lib.mock(Repo), ...[1, 2].map(() => lib.instance(lib.mock(Repo)))];
        lib.instance(repo).find({ repo: one });
        return [lib.deepEqual, lib.objectContaining].flatMap((matcher) =>
          [one, other].map((wanted) => passes(() => lib.verify(repo.find(matcher({ repo: wanted }))).once())),
        );
      },
    ],
    'gives an instance that can be spread': [
      [1, null, 2],
      ({ mock, instance, when }) => {
        const [repo, mailer] = [mock(Repo), mock()];
        when(repo.find()).thenReturn(1);
        when(mailer.send()).thenReturn(2);
        const both = { ...instance(repo), ...instance(mailer) };
        return [both.find(), both.onEvent(), both.send()];
      },
    ],
    'gives instances that an assertion library tells apart, though their class has no method': [
      [false, false],
      ({ mock, instance }) =>
        [Repo, class {}].map((type) => passes(() => expect(instance(mock(type))).to.eql(instance(mock(type))))),
    ],
    'compares a mock that is passed without instance() by identity': [
      [true, false],
      ({ mock, instance, verify }) => {
        const [repo, one, other] = [mock(Repo), mock(), mock()];
        instance(repo).find(one);
        return [one, other].map((wanted) => passes(() => verify(repo.find(wanted)).once()));
      },
    ],
    'reads a string in match() as a pattern': [
      [1, 1, null],
      ({ mock, instance, when, match }) => {
        const repo = mock(Repo);
        when(repo.find(match('^a.c'))).thenReturn(1);
        when(repo.find(match(/x/g))).thenReturn(1);
        return ['abc', 'xx', 'cab'].map((text) => instance(repo).find(text));
      },
    ],
    'throws a class as it is': [
      true,
      ({ mock, instance, when }) => {
        const repo = mock(Repo);
        when(repo.find()).thenThrow(RangeError);
        try {
          return instance(repo).find();
        } catch (error) {
          return error === RangeError;
        }
      },
    ],
    "takes a matcher that extends the real package's class": [
      [true, null],
      ({ mock, instance, when }) => {
        const repo = mock(Repo);
        when(repo.find(Object.assign(new RealMatcher(), { match: (value) => value > 1 }))).thenReturn(true);
        return [instance(repo).find(2), instance(repo).find(1)];
      },
    ],
  };
  for (const [title, [wanted, program]] of Object.entries(CASES)) {
    it(title, () => expect(outcomes(program)).to.eql([wanted, wanted]));
  }
});

describe('doublecast/ts-mockito differs from ts-mockito on purpose', () => {
  const called = ({ mock, instance }, ...args) => {
    const repo = mock(Repo);
    instance(repo).find(...args);
    return repo;
  };
  const CASES: Record<string, [unknown, unknown, (lib) => unknown]> = {
    'an instance passes instanceof': [false, true, (lib) => lib.instance(lib.mock(Repo)) instanceof Repo],
    'an instance of an interface can be awaited': [
      'function',
      'undefined',
      (lib) => typeof lib.instance(lib.mock()).then,
    ],
    'a hook that frameworks look for is absent until stubbed': [
      'function',
      'undefined',
      (lib) => typeof lib.instance(lib.mock()).ngOnInit,
    ],
    'what a test stubs ends with it': [
      1,
      null,
      (lib) => {
        const repo = lib.mock(Repo);
        core.scope(() => void lib.when(repo.find()).thenReturn(1));
        return lib.instance(repo).find();
      },
    ],
    'a matcher inside objectContaining is asked': [
      true,
      false,
      (lib) =>
        passes(() => lib.verify(called(lib, { id: 1 }).find(lib.objectContaining({ id: lib.anyNumber() }))).never()),
    ],
    'a matcher of doublecast is asked': [
      true,
      false,
      (lib) => passes(() => lib.verify(called(lib, 2).find(core.gt(1))).never()),
    ],
    'match() does not match what is no string': [
      'throws TypeError',
      undefined,
      (lib) => lib.verify(called(lib, 1).find(lib.match(/1/))).never(),
    ],
    'two mocks of an interface are not equal': [
      true,
      false,
      (lib) => {
        const [one, other] = [lib.instance(lib.mock()), lib.instance(lib.mock())];
        return passes(() => lib.verify(called(lib, { one }).find(lib.objectContaining({ one: other }))).once());
      },
    ],
    'thenReturn() without a value keeps the real code of a spy from running': [
      'real',
      undefined,
      ({ spy, when }) => {
        const object = cart();
        when(spy(object).total()).thenReturn();
        return object.total();
      },
    ],
    'a spy runs an arrow function of a class': [
      'throws TypeError',
      'real',
      ({ spy }) => {
        const repo = Reflect.construct(Repo, []);
        spy(repo);
        return repo.onEvent();
      },
    ],
    'a stub on a spy that was reset is refused': [
      'real',
      'throws MisuseError',
      ({ spy, when, reset }) => {
        const object = cart();
        const spied = spy(object);
        reset(spied);
        when(spied.total()).thenReturn('stub');
        return object.total();
      },
    ],
    'counting the reads of a field that a spy does not record is refused': [
      undefined,
      'throws MisuseError',
      ({ spy, verify }) => verify(spy(cart()).items).never(),
    ],
    'a mock of what is no class is one of an interface': [
      'object',
      'function',
      (lib) => typeof lib.instance(lib.mock({})).find,
    ],
    'a setter is a recorded call, and stores nothing': [
      3,
      null,
      ({ mock, instance }) => {
        class Gauge {
          set level(_: number) {}
        }
        return Object.assign(instance(mock(Gauge)), { level: 3 }).level;
      },
    ],
    'stubbing a class that a spied object holds is refused': [
      undefined,
      'throws MisuseError',
      ({ spy, when }) => void when(new (spy({ Repo }).Repo)()).thenReturn({}),
    ],
    'a reset of a second spy on one object ends the first too': [
      'stub',
      'real',
      ({ spy, when, reset }) => {
        const object = cart();
        when(spy(object).total()).thenReturn('stub');
        reset(spy(object));
        return object.total();
      },
    ],
    'instance() of what is no mock is refused': [undefined, 'throws MisuseError', (lib) => lib.instance({})],
    'a count that is no number is refused': [
      undefined,
      'throws MisuseError',
      (lib) => lib.verify(called(lib).find(1)).atLeast(),
    ],
    'a verify without a count fails a strict test': [
      undefined,
      'throws MisuseError',
      (lib) => {
        core.configure({ strictness: 'strict-stubs' });
        lib.verify(called(lib).find(1));
      },
    ],
  };
  for (const [title, [theirs, own, program]] of Object.entries(CASES)) {
    it(title, () => expect(outcomes(program)).to.eql([theirs, own]));
  }
});

describe('doublecast/ts-mockito on the core', () => {
  scoped('gives a double that the core can verify and stub, with either kind of matcher', () => {
    const repo = mock(Repo);
    const double = instance(repo);
    core.when(() => double.connect()).thenReturn('open');
    double.find(double.connect(), 2);
    core.verifyAllInOrder(() => {
      double.connect();
      double.find('open', anything());
    });
    expectFailure(() => core.verify(double).find('open', ours.anyString()), 'Repo.find("open", anyString())');
    const second = core.captor<number>();
    verify(repo.find(anything(), second.capture())).once();
    verify(repo.find(...core.anyArgs())).once();
    expect(second.value).to.equal(2);
    expectFailure(() => core.verifyNoInteractions(double));
    core.verifyNoMoreInteractions(double);
  });

  scoped('gives an instance that can be awaited', async () => {
    for (const double of [instance(mock()), instance(mock(Repo)), mock(Repo)]) expect(await double).to.equal(double);
  });

  scoped('fails with the calls, a diff and the line of the test', () => {
    const repo = mock(Repo);
    instance(repo).find({ id: 1, name: 'Ann' });
    const error = expectFailure(
      () => verify(repo.find(deepEqual({ id: 2, name: anything() }))).once(),
      /Wanted Repo\.find\(\{"id": 2, "name": anything\(\)\}\) once.*ts-mockito\.test\.ts:\d+.*- +"id": 2,.*\+ +"id": 1,/s,
    );
    expect(error.stack.split('\n').find((line) => /^\s+at /.test(line))).to.include('ts-mockito.test.ts');
    expectFailure(
      () => verify(repo.find({ id: 1, name: 'Ann' })).once(),
      'Repo.find(strictEqual({"id": 1, "name": "Ann"}))',
    );
    expectFailure(
      () => verify(repo.find(anything())).calledBefore(repo.connect()),
      'before Repo.connect(), but no call matches Repo.connect()',
    );
    instance(repo).connect();
    expectFailure(
      () => verify(repo.find(anything())).calledAfter(repo.connect()),
      'their first calls are not in that order',
    );
    expectFailure(() => capture(repo.find).second(), 'Wanted to capture call 2 of Repo.find, but found 1 call.');
  });

  scoped('takes a matcher of your own, compiled to ES5 too', () => {
    function Even() {
      return (Matcher as unknown as () => void).call(this) ?? this;
    }
    Object.setPrototypeOf(Even.prototype, Matcher.prototype).match = (value) => value % 2 === 0;
    const repo = mock(Repo);
    instance(repo).find(2);
    instance(repo).find(3);
    expectFailure(
      () => verify(repo.find(new Even())).never(),
      'Wanted no call of Repo.find(Even()), but 1 call matches',
    );
  });

  it('puts a spied object back when the test ends, after which a reset does nothing', () => {
    const object = cart();
    const { total } = object;
    const spied = core.scope(() => spy(object));
    expect(object.total).to.equal(total);
    reset(spied);
  });

  it('warns of a verify without a count', async () => {
    const warning = new Promise<Error>((resolve) => process.once('warning', resolve));
    core.scope(() => void verify(mock(Repo).find('uncounted')));
    expect((await warning).message).to.match(/verify\(Repo\.find\("uncounted"\)\) at \S+test\.ts:\d+:\d+ has no count/);
  });

  scoped('refuses what cannot work', () => {
    const repo = mock(Repo);
    expectMisuse(() => when(instance(repo).find()), 'when() needs a call or a property of a mock, but got null');
    expectMisuse(() => verify(repo), 'verify() needs a call');
    expectMisuse(() => verify(repo.find), 'Repo.find is not called here');
    expectMisuse(() => verify(repo.find()).calledBefore(undefined), 'calledBefore() needs a call');
    expectMisuse(() => verify((repo as never as { size(): void }).size()), 'Repo.size is a property');
    expectMisuse(() => capture(instance(repo).find), 'capture() needs a method of a mock');
    expectMisuse(() => reset(instance(repo)), 'reset() needs what mock() or spy() gave');
    expectMisuse(() => spy(null), 'spy() needs an object');
    expectMisuse(() => when(spy({} as Repo).find()), 'was no method when spy() was called');
    expectMisuse(() => ours.between(2, 1), 'the smaller bound first');
    expectMisuse(() => ours.anyOfClass(null), 'anyOfClass() needs a function');
  });
});
