export class Pool {
  constructor(options?: { max: number });
  query(text: string, values: unknown[]): Promise<{ rows: { cents: number }[] }>;
  size(): number;
}
export const version: string;
