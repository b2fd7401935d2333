// Stryker starts a new process after each time-out, and tsx, unlike ts-node, keeps what it has compiled.
require('tsx/cjs');
