// A small database driver. Its callers never hold a connection.
export class Connection {
  readonly statements: string[] = [];

  constructor(private readonly stored: string[]) {}

  async execute(statement: string): Promise<void> {
    if (!statement.startsWith('INSERT')) throw new Error(`Cannot run: ${statement}`);
    this.statements.push(statement);
  }

  async commit(): Promise<void> {
    await new Promise(setImmediate);
    this.stored.push(...this.statements);
  }
}

export class Database {
  readonly stored: string[] = [];

  /** Stores all of the statements, or none. */
  async transaction(...statements: string[]): Promise<void> {
    const connection = new Connection(this.stored);
    for (const statement of statements) await connection.execute(statement);
    await connection.commit();
  }
}
