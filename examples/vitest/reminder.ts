export class Pager {
  constructor(readonly number: string) {
    throw new Error('no modem');
  }

  page(_text: string): void {}
}

export function remindIn(minutes: number, text: string): () => void {
  const timer = setTimeout(() => new Pager('555-0100').page(text), minutes * 60_000);
  return () => clearTimeout(timer);
}
