export class Ledger {
  private constructor(private readonly path: string) {}

  static open(): Ledger {
    return new Ledger('/var/lib/ledger');
  }

  book(_account: string, _cents: number): void {
    throw new Error(`${this.path} is not mounted`);
  }
}

export class Till {
  sell(cents: number): void {
    Ledger.open().book('sales', cents);
  }
}

export class Refunds {
  private readonly ledger = Ledger.open();

  refund(cents: number): void {
    this.ledger.book('refunds', -cents);
  }
}
