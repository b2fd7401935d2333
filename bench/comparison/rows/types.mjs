import { join } from 'node:path';
import { PACKAGES, ROOT } from '../../support/libraries.mjs';
import { typeChecker } from '../../support/type-checker.mjs';

/** A stub of `find` for `arg`, and matchers of the right type and of a wrong one. */
const STUBS = {
  doublecast: [
    (arg, answer) => `lib.when(lib.mock(Repo).find(${arg})).thenReturn(${answer})`,
    'lib.anyNumber()',
    'lib.anyString()',
  ],
  substitute: [
    (arg, answer) => `lib.Substitute.for<Repo>().find(${arg}).returns(${answer})`,
    "lib.Arg.any('number')",
    "lib.Arg.any('string')",
  ],
  'ts-mockito': [
    (arg, answer) => `lib.when(lib.mock(Repo).find(${arg})).thenReturn(${answer})`,
    'lib.anyNumber()',
    'lib.anyString()',
  ],
  sinon: [
    (arg, answer) => `lib.createStubInstance(Repo).find.withArgs(${arg}).returns(${answer})`,
    'lib.match.number',
    'lib.match.string',
  ],
  testdouble: [
    (arg, answer) => `lib.when(lib.instance(Repo).find(${arg})).thenReturn(${answer})`,
    'lib.matchers.isA(Number)',
    'lib.matchers.isA(String)',
  ],
  'jest-mock': [
    (arg, answer) => `lib.spyOn(new Repo(), 'find').whenCalledWith(${arg}).mockReturnValue(${answer})`,
    'expect.any(Number)',
    'expect.any(String)',
  ],
  tinyspy: [
    (arg, answer) => `lib.spyOn(new Repo(), 'find', (id) => (id === ${arg} ? ${answer} : ''))`,
    'lib.anyNumber()',
    'lib.anyString()',
  ],
};

function checkTypes(library, right, wrong) {
  const text = `
import * as lib from '${PACKAGES[library]}';
import { expect } from 'expect';
class Repo { find(id: number): string { return ''; } }
${right};
// @ts-expect-error
${wrong};`;
  const { read, check } = typeChecker(join(ROOT, library === 'doublecast' ? '' : 'bench'), text);
  check(read());
}

export const types = [
  {
    title: 'A wrong answer does not compile',
    tried: 'Under `strict`, a method that returns a string can be stubbed with a string, and not with a number.',
    check({ name }) {
      const [stub] = STUBS[name];
      checkTypes(name, stub('1', "'Ann'"), stub('1', '7'));
    },
  },
  {
    title: 'A wrong matcher does not compile',
    tried: 'A number parameter takes the matcher for any number, and not that for any string.',
    check({ name }) {
      const [stub, right, wrong] = STUBS[name];
      checkTypes(name, stub(right, "'Ann'"), stub(wrong, "'Ann'"));
    },
  },
];
