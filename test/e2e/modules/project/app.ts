import { token as ofPackage } from 'id-source';
import { token as ofKept } from './kept';
import { token as ofLeaf } from './leaf';

export const tokens = { own: {}, ofLeaf, ofKept, ofPackage };
export const mode = process.env.APP_MODE;
export async function loadLater(): Promise<{ ofLeaf: object; ofLate: object }> {
  return { ofLeaf: (await import('./leaf')).token, ofLate: (await import('./late')).token };
}
