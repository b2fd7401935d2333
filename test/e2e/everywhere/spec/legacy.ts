import { readFileSync } from 'node:fs';
import { Client } from 'plain-client';
import { send } from './mailer';

function loadLibrary(): string {
  throw new Error('native library missing');
}

export const milestones: string[] = [];

export class Trouble {
  static limit = 3;
  static library = loadLibrary();
  static {
    loadLibrary();
  }

  constructor() {
    throw new Error('no device');
  }

  water(litres: number): number {
    return litres;
  }
}

milestones.push('after the class');

export function irrigate(): number {
  const first = new Trouble();
  const second = new Trouble();
  return first.water(1) + second.water(2);
}

export function rainfall(): number {
  throw new Error('no gauge');
}

export function needsWater(): boolean {
  return rainfall() < 5;
}

export function warnAll(addresses: string[]): string[] {
  return addresses.map(send);
}

export function schedule(): string {
  return readFileSync('no-such-schedule.txt', 'utf8');
}

export function forecast(): string {
  return new Client('weather').get('/today');
}

export function season(): number {
  return new Date().getFullYear();
}
