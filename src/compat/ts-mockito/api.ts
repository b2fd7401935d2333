// The functions that ts-mockito 2.6.1 exports, by name and as its default export.
export { capture } from './capture';
export {
  anyFunction,
  anyNumber,
  anyOfClass,
  anyString,
  anything,
  between,
  deepEqual,
  match,
  notNull,
  objectContaining,
  strictEqual,
} from './matchers';
export { instance, mock, reset, resetCalls, spy } from './mock';
export { verify } from './verify';
export { when } from './when';
