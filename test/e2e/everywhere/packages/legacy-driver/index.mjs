export { connect, Driver } from './lib/driver.mjs';
