import { BUN_SET_UP } from '../replace/agent-messages';
import { setUpBun } from '../runners/declared/bun';
import { wrongRunner } from '../runners/messages';

const { Bun } = globalThis as { Bun?: { main: string } };
if (Bun === undefined) throw wrongRunner('doublecast/bun', BUN_SET_UP);

setUpBun(require('bun:test'), () => Bun.main);
