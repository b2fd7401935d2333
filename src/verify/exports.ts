export { onlyOnce } from './modes';
