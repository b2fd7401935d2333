import * as api from '../compat/ts-mockito/api';
import { followTests } from '../scope/context';

export * from '../compat/ts-mockito/api';
// What suites import from files inside ts-mockito. An alias leads those imports here too.
export type {
  ArgCaptor,
  ArgCaptor1,
  ArgCaptor2,
  ArgCaptor3,
  ArgCaptor4,
  ArgCaptor5,
  ArgCaptor6,
  ArgCaptor7,
  ArgCaptor8,
  ArgCaptor9,
  ArgCaptor10,
} from '../compat/ts-mockito/capture';
export { Matcher } from '../compat/ts-mockito/matcher';
export type { MethodStubVerificator } from '../compat/ts-mockito/verify';
export type { MethodStubSetter } from '../compat/ts-mockito/when';

const tsMockito: typeof api = { ...api };
export default tsMockito;

followTests();
