export interface Terminal {
  cwd: string;
  out(text: string): void;
  err(text: string): void;
}

export const EXIT = { ok: 0, failed: 1, usage: 2 } as const;

export interface Command {
  /** The names of its arguments, all required. */
  operands: string[];
  /** Its options, each with the values that it takes. The first is the default. */
  choices?: Record<string, readonly string[]>;
  /** One line, for the list of commands. */
  summary: string;
  /** The rest of its `--help`. */
  details: string;
  /** Gives the exit code. A MisuseError that it throws is printed, and the exit code is 1. */
  run(operands: string[], terminal: Terminal, chosen: Record<string, string>): number;
}
