// Tries one row with one library, and prints the outcome as JSON.
import { stripVTControlCharacters } from 'node:util';
import { load } from '../support/libraries.mjs';
import { wasByHand } from './by-hand.mjs';
import { KITS } from './kits/index.mjs';

const [name, title, agent] = process.argv.slice(2);
const withAgent = agent === 'true';
// The agent has to be there before the code that it is to instrument.
if (withAgent) await import('../../dist/register.mjs');
const { ROWS } = await import('./rows/index.mjs');
const row = ROWS.find((candidate) => candidate.title === title);
const lib = load(name);
const kit = { ...KITS[name](lib), lib, name };

async function outcome() {
  try {
    await row.check(kit, (...args) => (row[name] ?? row.usual)(kit, ...args));
  } catch (error) {
    return { cell: 'no', why: stripVTControlCharacters(error.message).replace(/\s+/g, ' ').slice(0, 200) };
  }
  if (wasByHand()) return { cell: 'by hand' };
  return { cell: withAgent ? 'yes, agent' : 'yes' };
}

console.log(JSON.stringify(await outcome()));
