// Jasmine freezes its own objects, so this uses its public functions alone: it adds hooks, and wraps what is declared.
import { internally } from '../../base/activity';
import { type AnyFunction, apply } from '../../base/builtins';
import { confiningTestFile, setTestFile } from '../../modules/registry/test-file';
import { SET_UP } from '../../replace/agent-messages';
import { currentScope } from '../../scope/context';
import { onVerification } from '../../verify/listeners';
import { compareMocks } from '../expect';
import { wrongRunner } from '../messages';
import { FileScope } from '../test-scope';
import { TestCount, watchDeclarations, withBody } from './declarations';
import { WatchedScope } from './watched-scope';

const SUITES = ['describe', 'fdescribe', 'xdescribe'] as const;
const TESTS = ['it', 'fit', 'xit'] as const;
const HOOKS = ['beforeAll', 'afterAll', 'beforeEach', 'afterEach'] as const;

interface Jasmine {
  addCustomEqualityTester(tester: typeof compareMocks): void;
  getEnv(): { configuration(): Record<string, unknown>; configure(changes: object): void };
}

type Globals = Record<(typeof SUITES | typeof TESTS | typeof HOOKS)[number], AnyFunction> & {
  jasmine?: Jasmine;
  expect(): { nothing(): void };
};

interface Suite {
  scope: WatchedScope;
  count: TestCount;
  outer?: Suite;
}

function throwIfAny(error: Error | undefined): void {
  if (error) throw error;
}

/** Jasmine finds the file of a spec on the stack, where the wrapper is one frame more. */
function skipOwnFrame(jasmine: Jasmine): void {
  const env = jasmine.getEnv();
  if ('extraItStackFrames' in env.configuration())
    env.configure({ extraItStackFrames: 1, extraDescribeStackFrames: 1 });
}

/** `isWorker`: with `--parallel` a process runs many files, and may have no `afterAll` at the top level. */
export function setUpJasmine(realm: object, isWorker: boolean): void {
  const globals = realm as Globals;
  const { jasmine, beforeAll, afterAll, beforeEach, afterEach } = globals;
  if (jasmine === undefined) throw wrongRunner('doublecast/jasmine', SET_UP.Jasmine);
  const file = new FileScope(isWorker);
  const top: Suite = { scope: new WatchedScope(file), count: new TestCount() };
  let [declaring, suite] = [top.count, top];
  let test: WatchedScope | undefined;

  const checkTopLevel = (): void => throwIfAny(file.end(top.scope.verdict(top.count.verdict)));

  /** A proxy, since Jasmine looks at the length and the kind of the function. */
  function inCurrentScope(fn: AnyFunction): AnyFunction {
    const declaredIn = confiningTestFile();
    return new Proxy(fn, {
      apply(_, self, args) {
        if (declaredIn !== undefined) internally(() => setTestFile(declaredIn));
        return (test ?? suite.scope).run(fn, self, args, fn.length > 0);
      },
    });
  }

  // Jasmine runs `after` hooks last to first, so the first of each kind stand round all others.
  function declareSuite(body: AnyFunction, self: unknown): unknown {
    const [outerCount, count] = [declaring, new TestCount(declaring)];
    beforeAll(() => {
      suite = { scope: suite.scope.openInside(), count, outer: suite };
    });
    afterAll(() => {
      const { scope, outer = top } = suite;
      suite = outer;
      throwIfAny(scope.testScope.end(scope.verdict(count.verdict)));
      if (isWorker && suite === top) checkTopLevel();
    });
    declaring = count;
    try {
      return apply(body, self, []);
    } finally {
      declaring = outerCount;
    }
  }

  beforeEach(() => {
    test = suite.scope.openInside();
    jasmine.addCustomEqualityTester(compareMocks);
  });
  afterEach(() => {
    const ended = test as WatchedScope;
    test = undefined;
    if (ended.verdict() === 'passed') suite.count.notePassed();
    throwIfAny(ended.testScope.endTest(ended.verdict(), 'Jasmine'));
    if (isWorker && suite === top) checkTopLevel();
  });
  if (!isWorker) afterAll(checkTopLevel);

  for (const name of SUITES) {
    globals[name] = watchDeclarations(globals[name], (args) =>
      withBody(args, (body) => new Proxy(body, { apply: (_, self) => declareSuite(body, self) })),
    );
  }
  for (const name of TESTS) {
    globals[name] = watchDeclarations(globals[name], (args) => {
      declaring.noteDeclared(1);
      return withBody(args, inCurrentScope);
    });
  }
  for (const name of HOOKS) globals[name] = watchDeclarations(globals[name], (args) => withBody(args, inCurrentScope));

  skipOwnFrame(jasmine);
  onVerification(() => {
    if (test && !currentScope().abandoned) internally(() => globals.expect().nothing());
  });
}
