import { annotation } from 'doublecast/intercept';

export const Traced = annotation<string | undefined>('Traced');

export class Account {
  dirty = false;
  #owner = '';
  #limit = 0;
  #balance = 0;

  get owner(): string {
    return this.#owner;
  }

  set owner(name: string) {
    this.#owner = name;
  }

  get balance(): number {
    return this.#balance;
  }

  setLimit(limit: number): void {
    this.#limit = limit;
  }

  canAfford(amount: number): boolean {
    return amount <= this.#balance + this.#limit;
  }

  @Traced
  deposit(amount: number): void {
    this.#balance += amount;
  }

  @Traced('payment')
  withdraw(amount: number): void {
    if (!this.canAfford(amount)) throw new Error('Over the limit');
    this.#balance -= amount + this.#fee();
  }

  #fee(): number {
    return new Date().getDay() === 0 ? 2 : 1;
  }
}
