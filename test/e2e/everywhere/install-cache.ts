export { installLocked, NPM_QUIETLY } from '../support/project';
