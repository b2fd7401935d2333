import { exec } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { promisify } from 'node:util';

export const ran: string[] = [];

export function send(text: string, copies = ran.push('default')): string {
  ran.push('send');
  return text + copies;
}

export const fetchUser = async (id: number): Promise<string> => {
  ran.push('fetchUser');
  return `user ${id}`;
};

function requireRole(role: string) {
  return () => ran.push(role);
}

export const admin = requireRole('admin');
export const guest = requireRole('guest');
export const bus = new EventEmitter().on('send', send).on('user', fetchUser).on('role', admin).on('role', guest);
export const run = promisify(exec);

export class Pool {
  isOpen = true;
  opened = ran.push('field');

  constructor(size?: number) {
    ran.push(`Pool ${size}`);
  }

  static limit(): number {
    return ran.push('limit');
  }

  query(sql: string): string {
    ran.push('query');
    return sql;
  }

  ping = (): number => ran.push('ping');
}

export class Users extends Pool {
  table = 'users';

  constructor() {
    super(2);
  }

  all(): string {
    return this.query(this.table);
  }
}

export const pool = new Pool();
export const queries = new EventEmitter().on('query', pool.query.bind(pool)).on('ping', pool.ping);
