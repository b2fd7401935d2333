function rate(region: string): number {
  return region === 'north' ? 0.2 : 0.1;
}

export class Till {
  static standardRate = rate('north');
  static opened = 0;
  static {
    Till.opened = Till.standardRate > 1 ? rate('south') : 1;
  }

  #round(amount: number): number {
    return Math.round(amount);
  }

  total(prices: number[], region?: string): number {
    const net = prices.map(positive).reduce((sum, price) => sum + price, 0);
    return this.#round(net * (1 + (region ? rate(region) : Till.standardRate)));
  }

  refund(): never {
    throw new Error('never called');
  }
}

export function positive(price: number): number {
  if (rate('south') > 0 && price < 0) throw new RangeError(`negative: ${price}`);
  return price;
}

export function checkout(prices: number[]): number {
  return rate('north') > 0 ? positive(new Till().total(prices)) : unused();
}

export function unused(): number {
  return new Till().total([rate('east')]);
}

const FLOORS = 2;
export const stacksAtLoad: string[] = [];

function unlock(floor: number): number {
  return '|'.repeat(FLOORS - floor).length;
}

unlock(0);
if (unlock(1) > FLOORS) {
  unlock(1);
}
for (const floor of [1, 2]) unlock(floor);
try {
  unlock(9);
} catch (error) {
  stacksAtLoad.push(String((error as Error).stack));
}

export class Basket {
  items = [rate('north')];
  size = (extra = rate('south')) => this.items.length + extra;
}

export class GiftBasket extends Basket {}

export const scaled = (factor: number) => (price: number) => price * factor;
export const sample = scaled(2)(new GiftBasket().size());
