import { installRuntime } from '../replace/runtime/install';

installRuntime();
