export { type ModuleInitializerOptions, runModuleInitializer, stubModuleInitializer } from './initializer';
export { internals } from './internals';
export { replace } from './replace';
