import { installAgent } from '../agent/hosts/node/install';
import { SET_UP } from '../replace/agent-messages';
import { type Deno, setUpDeno } from '../runners/declared/deno';
import { wrongRunner } from '../runners/messages';

const { Deno: deno } = globalThis as { Deno?: Deno };
if (deno === undefined) throw wrongRunner('doublecast/deno', SET_UP.Deno);

installAgent();
setUpDeno(deno);
