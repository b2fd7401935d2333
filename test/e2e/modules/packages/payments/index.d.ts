declare function payments(key?: string): { charges: { create(charge: { amount: number }): string } };
export = payments;
