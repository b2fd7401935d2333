// A row has one `check(kit, attempt)` for all libraries, which throws unless the feature works. `attempt` is the row's
// function of the library's name, or else its `usual` one, with the kit as its first argument.
import { doubles } from './doubles.mjs';
import { packaging } from './package.mjs';
import { recording } from './recording.mjs';
import { replacing } from './replacing.mjs';
import { types } from './types.mjs';
import { verifying } from './verifying.mjs';

export const ROWS = [...doubles, ...replacing, ...verifying, ...types, ...packaging, ...recording];
