export { type Captor, captor } from './captor';
export { closeTo, gt, gte, lt, lte } from './comparisons';
export { arrayContaining, contains, endsWith, like, matches, objectContaining, startsWith } from './contents';
export {
  allOf,
  any,
  anyBoolean,
  anyFunction,
  anyNumber,
  anyOf,
  anyString,
  argThat,
  assertArg,
  eq,
  not,
  notNull,
  optional,
  same,
} from './values';
export { anyArgs, argsThat, eachArg } from './varargs';
