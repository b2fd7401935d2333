import { installRuntime } from '../agent/runtime/install';

installRuntime();
