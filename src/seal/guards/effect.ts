/** Something that is about to reach beyond this process. */
export type Effect = Connection | LookUp | Command | FileChange | Exit;

interface Described {
  /** Fits after "refused": `a connection to 127.0.0.1:5432`. */
  readonly description: string;
  /** It goes through a connection or file that is open already. */
  readonly isOngoing?: boolean;
}

export interface Connection extends Described {
  readonly kind: 'connection';
  /** The name that was asked for, then its address; or the path of a socket. Empty where Node does not tell. */
  readonly hosts: readonly string[];
  readonly port?: number;
  /** The server is one that this process opened. */
  readonly isOwn: boolean;
}

export interface LookUp extends Described {
  readonly kind: 'look-up';
  readonly name: string;
}

export interface Command extends Described {
  readonly kind: 'command';
  /** The program and its arguments, or the text that a shell is to run. */
  readonly text: string;
  /** The shell may run other programs than the first, or write to a file. */
  readonly isCompound: boolean;
}

export interface FileChange extends Described {
  readonly kind: 'file';
  /** Absolute, with links followed. */
  readonly path: string;
}

export interface Exit extends Described {
  readonly kind: 'exit';
}

export function endpoint(host: string, port: number | undefined): string {
  if (port === undefined) return host;
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}
