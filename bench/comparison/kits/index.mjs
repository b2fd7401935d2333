// A kit is one library's own way to do these, or the nearest that it has:
//   ofClass(Class), ofInterface()          a double
//   spyOn(object, methods)                 a double that records and runs the real methods
//   stub(double, method, args, answer)
//   verify(double, method, args, count)    throws unless there were `count` such calls
//   anyNumber()                            a matcher that works inside an object, where there is one
//   replace(holder, key, fake)             swaps a function in place, and returns what undoes that
import { jestMock, sinon, tinyspy } from './functions.mjs';
import { doublecast, substitute, testdouble, tsMockito } from './typed.mjs';

export const KITS = {
  doublecast,
  substitute,
  'ts-mockito': tsMockito,
  sinon,
  testdouble,
  'jest-mock': jestMock,
  tinyspy,
};
