export interface Order {
  sku: string;
  quantity: number;
  email: string;
}

export abstract class Stock {
  abstract priceOf(sku: string): number;
  abstract reserve(sku: string, quantity: number): boolean;
  abstract release(sku: string, quantity: number): void;
}

export interface Bank {
  charge(cents: number): Promise<{ id: string }>;
}

export interface Mailer {
  send(message: { to: string; text: string }): void;
}

export class OrderService {
  constructor(
    private readonly stock: Stock,
    private readonly bank: Bank,
    private readonly mailer: Mailer,
  ) {}

  async place({ sku, quantity, email }: Order): Promise<'placed' | 'sold out' | 'declined'> {
    if (!this.stock.reserve(sku, quantity)) return 'sold out';
    try {
      const receipt = await this.bank.charge(this.stock.priceOf(sku) * quantity);
      this.mailer.send({ to: email, text: `Thank you. Your receipt is ${receipt.id}.` });
      return 'placed';
    } catch {
      this.stock.release(sku, quantity);
      return 'declined';
    }
  }
}
