// How each library does the four things that the workloads need:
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

const jestMock =
  (stub) =>
  ({ ModuleMocker }) => {
    const mocker = new ModuleMocker(globalThis);
    return {
      stubbed(Service, id, answer) {
        const subject = new Service();
        stub(mocker.spyOn(subject, 'find'), id, answer);
        return { subject };
      },
      verify: ({ subject }, id, count) => countByHand(subject.find.mock.calls, id, count),
      test: cleaningUpWith(() => mocker.restoreAllMocks()),
    };
  };

const matchingByHand = (id, answer) => (given) => (given === id ? answer : undefined);

const tinyspy = ({ restoreAll, spyOn }) => ({
  stubbed(Service, id, answer) {
    const subject = new Service();
    spyOn(subject, 'find', matchingByHand(id, answer));
    return { subject };
  },
  verify: ({ subject }, id, count) => countByHand(subject.find.calls, id, count),
  test: cleaningUpWith(restoreAll),
});

/** Each name begins with its library's. */
export const CONTENDERS = {
  doublecast: doublecast(),
  'doublecast, `locations: false`': doublecast({ locations: false }),
  substitute,
  'ts-mockito': tsMockito,
  'sinon, `createStubInstance`': sinon((library, Service) => library.createStubInstance(Service)),
  'sinon, one method': sinon(withOneSinonStub),
  testdouble,
  'jest-mock, one method, `whenCalledWith`': jestMock((spy, id, answer) =>
    spy.whenCalledWith(id).mockReturnValue(answer),
  ),
  'jest-mock, one method, matching by hand': jestMock((spy, id, answer) =>
    spy.mockImplementation(matchingByHand(id, answer)),
  ),
  'tinyspy, one method, matching by hand': tinyspy,
};

export const libraryOf = (contender) => contender.split(',')[0];
