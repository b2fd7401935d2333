import { log } from './events';

const GREETING = 'hello';
function main(): void {
  log.push(GREETING);
}
if (process.env.NEEDED_BY_SCRIPT === undefined) throw new Error('NEEDED_BY_SCRIPT is not set');
main();
