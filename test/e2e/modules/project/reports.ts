import { Pool } from 'sql-driver';

export class ReportPool extends Pool {
  constructor() {
    super({ max: 2 });
  }
  twice(): number {
    return this.size() * 2;
  }
}
