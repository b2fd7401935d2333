// Type-checks one style of stubbing, and prints the times as JSON.
import { ROOT } from '../support/libraries.mjs';
import { milliseconds } from '../support/meters.mjs';
import { typeChecker } from '../support/type-checker.mjs';
import { source } from './sources.mjs';

// In the root, `doublecast` names the built package.
const checker = typeChecker(ROOT, source(process.argv[2]));
let program;
const read = milliseconds(() => {
  program = checker.read();
});
const check = milliseconds(() => checker.check(program));
console.log(JSON.stringify({ check, total: read + check }));
