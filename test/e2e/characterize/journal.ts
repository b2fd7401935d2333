import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';

export class Refused extends Error {}

export class Archive {
  #sent = 0;
  async send(entry: any) {
    appendFileSync('real.log', 'send\n');
    await sleep(2);
    if (this.#sent++ > 0) throw new Refused('once only');
    entry.archived = true;
  }
}

export async function note(text: string) {
  const archive = new Archive();
  const entry = { id: randomUUID(), at: new Date(), weight: Math.random(), text, archived: false };
  appendFileSync('real.log', `${text}\n`);
  const absent = await readFile('absent.txt').catch((error) => error instanceof Error && (error as any).code);
  const sending = archive.send(entry);
  await sending;
  const refused = await archive.send({}).catch((error) => error instanceof Refused);
  return [absent, entry.archived, refused];
}

export class Shelf {
  rows = { drop: (id: number) => dropped.push(id) };
}

export const dropped: number[] = [];
const shelf = new Shelf();

export const clear = () => shelf.rows.drop(1);
