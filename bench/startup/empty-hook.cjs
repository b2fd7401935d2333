// The hooks that the agent takes on this Node, doing nothing.
const Module = require('node:module');
const { isMainThread } = require('node:worker_threads');

if (isMainThread) {
  if (Module.registerHooks) Module.registerHooks({ load: (url, context, next) => next(url, context) });
  else Module.register('data:text/javascript,export const load = (url, context, next) => next(url, context)');

  const compile = Module.prototype._compile;
  Module.prototype._compile = function (...args) {
    return compile.apply(this, args);
  };
}
