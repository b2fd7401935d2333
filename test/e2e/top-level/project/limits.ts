export const LIMIT = 5;
export const settings = { retries: 3 };
const RATE = 0.5;
let calls = 0;

function fee(cents: number): number {
  calls++;
  return cents * RATE;
}
class Ledger {
  total = 1;
}
export function price(cents: number): number {
  return Math.min(cents, LIMIT) + fee(cents);
}
export const describeLimit = (): string => `up to ${LIMIT}`;
export function report(): string {
  return `${describeLimit()}, ${calls} calls, ${new Ledger().total}`;
}
