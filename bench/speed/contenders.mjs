// How each library does the three things that the workloads need:
//   stubbed(Service, id, answer)  a double whose find(id) gives `answer`; it is `subject` in what is returned
//   verify(made, id, count)       throws unless find(id) was called `count` times
//   test(body)                    runs `body`, then the clean-up that the library asks for

const withoutCleanUp = (body) => body();

const cleaningUpWith = (cleanUp) => (body) => {
  body();
  cleanUp();
};

/** For the libraries that only record, and leave checking to the runner's `expect`. This is cheaper than that. */
function countByHand(calls, id, count) {
  let found = 0;
  for (const args of calls) if (args.length === 1 && args[0] === id) found++;
  if (found !== count) throw new Error(`Wanted ${count} calls, and found ${found}.`);
}

const doublecast =
  (settings) =>
  ({ configure, mock, scope, times, verify, when }) => {
    if (settings) configure(settings);
    return {
      stubbed(Service, id, answer) {
        const subject = mock(Service);
        when(subject.find(id)).thenReturn(answer);
        return { subject };
      },
      verify: ({ subject }, id, count) => void verify(subject, times(count)).find(id),
      test: scope,
    };
  };

const substitute = ({ Substitute }) => ({
  stubbed(_Service, id, answer) {
    const subject = Substitute.for();
    subject.find(id).returns(answer);
    return { subject };
  },
  verify: ({ subject }, id, count) => void subject.received(count).find(id),
  test: withoutCleanUp,
});

const tsMockito = ({ instance, mock, verify, when }) => ({
  stubbed(Service, id, answer) {
    const control = mock(Service);
    when(control.find(id)).thenReturn(answer);
    return { subject: instance(control), control };
  },
  verify: ({ control }, id, count) => verify(control.find(id)).times(count),
  test: withoutCleanUp,
});

const sinon = (makeDouble) => (library) => ({
  stubbed(Service, id, answer) {
    const subject = makeDouble(library, Service);
    subject.find.withArgs(id).returns(answer);
    return { subject };
  },
  verify: ({ subject }, id, count) => library.assert.callCount(subject.find.withArgs(id), count),
  test: cleaningUpWith(() => library.restore()),
});

function withOneSinonStub(library, Service) {
  const subject = new Service();
  library.stub(subject, 'find');
  return subject;
}

function testdouble(td) {
  // It would print a warning whenever a stubbed call is verified.
  td.config({ ignoreWarnings: true });
  return {
    stubbed(Service, id, answer) {
      const subject = td.instance(Service);
      td.when(subject.find(id)).thenReturn(answer);
      return { subject };
    },
    verify: ({ subject }, id, times) => td.verify(subject.find(id), { times }),
    test: cleaningUpWith(() => td.reset()),
  };
}

const matchingByHand = (id, answer) => (given) => (given === id ? answer : undefined);

/** Their cheapest use: an object literal with one mock function, which leaves nothing to clean up. */
const oneFunction = (makeFunction, callsOf) => (library) => ({
  stubbed: (_Service, id, answer) => ({ subject: { find: makeFunction(library, id, answer) } }),
  verify: ({ subject }, id, count) => countByHand(callsOf(subject.find), id, count),
  test: withoutCleanUp,
});

const oneSpiedMethod = (spyOnFind, callsOf) => (library) => ({
  stubbed(Service, id, answer) {
    const subject = new Service();
    spyOnFind(library, subject, matchingByHand(id, answer));
    return { subject };
  },
  verify: ({ subject }, id, count) => countByHand(callsOf(subject.find), id, count),
  test: cleaningUpWith(() => library.restoreAll()),
});

const jestCalls = (spy) => spy.mock.calls;
const tinyspyCalls = (spy) => spy.calls;

const withMocker =
  (contender) =>
  ({ ModuleMocker }) => {
    const mocker = new ModuleMocker(globalThis);
    return contender({ mocker, restoreAll: () => mocker.restoreAllMocks() });
  };

/** Each name begins with its library's. */
export const CONTENDERS = {
  doublecast: doublecast(),
  'doublecast, `locations: false`': doublecast({ locations: false }),
  substitute,
  'ts-mockito': tsMockito,
  'sinon, `createStubInstance`': sinon((library, Service) => library.createStubInstance(Service)),
  'sinon, `stub` of one method': sinon(withOneSinonStub),
  testdouble,
  'jest-mock, `fn().whenCalledWith`': withMocker(
    oneFunction(({ mocker }, id, answer) => {
      const find = mocker.fn();
      find.whenCalledWith(id).mockReturnValue(answer);
      return find;
    }, jestCalls),
  ),
  'jest-mock, `fn`, matching by hand': withMocker(
    oneFunction(({ mocker }, id, answer) => mocker.fn(matchingByHand(id, answer)), jestCalls),
  ),
  'jest-mock, `spyOn`, matching by hand': withMocker(
    oneSpiedMethod(({ mocker }, subject, fake) => mocker.spyOn(subject, 'find').mockImplementation(fake), jestCalls),
  ),
  'tinyspy, `spy`, matching by hand': oneFunction(
    ({ spy }, id, answer) => spy(matchingByHand(id, answer)),
    tinyspyCalls,
  ),
  'tinyspy, `spyOn`, matching by hand': oneSpiedMethod(
    ({ spyOn }, subject, fake) => spyOn(subject, 'find', fake),
    tinyspyCalls,
  ),
};

export const libraryOf = (contender) => contender.split(',')[0];
