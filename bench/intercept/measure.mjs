// Prints the CPU nanoseconds of one call as JSON, for one case.
import { scope } from '../../dist/index.mjs';
import { CALLS, cases, fresh } from './cases.mjs';

const BATCHES = 6;
const [name, setting] = process.argv.slice(2);
const { make, scope: scopeKind } = cases[name];

function timer() {
  const object = make(fresh('class { total = 0; add(a, b) { return this.total = (this.total + a + b) | 0; } }'));
  const loop = fresh('(object, calls) => { for (let i = 0; i < calls; i++) object.add(i & 1, 1); }');
  return (calls) => {
    const { total } = object;
    const start = process.cpuUsage();
    loop(object, calls);
    const { user, system } = process.cpuUsage(start);
    if (object.total - total !== calls * 1.5) throw new Error(`${name}: some calls did not reach the method.`);
    return ((user + system) * 1000) / calls;
  };
}

function measure() {
  for (let other = 0; setting === 'crowded' && other < 8; other++) timer()(20_000);
  const time = timer();
  console.log(JSON.stringify({ [setting]: Math.min(...Array.from({ length: BATCHES }, () => time(CALLS))) }));
}

if (scopeKind === 'entered') scope();
if (scopeKind === 'concurrent') scope(() => new Promise(setImmediate));
if (scopeKind === 'async' || scopeKind === 'concurrent') scope(measure);
else measure();
