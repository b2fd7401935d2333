import { type Command, type Effect, endpoint } from './guards/effect';
import { isWithin, targetOf } from './guards/paths';

/** The real effects that a seal lets through. */
export interface Allowed {
  /** Names or addresses, with or without a port, and paths of sockets: `'localhost:5432'`, `'/run/db.sock'`. */
  readonly hosts?: readonly string[];
  /** Files that may change, and folders in which anything may. A relative path starts at the working directory. */
  readonly paths?: readonly string[];
  /** Programs, with or without their first arguments: `'git'`, `'git status'`. */
  readonly commands?: readonly string[];
}

interface Host {
  readonly names: readonly string[];
  readonly port: number | undefined;
}

const LOCALHOST = ['localhost', '127.0.0.1', '::1'];

export function isSocketPath(host: string): boolean {
  return /[\\/]/.test(host);
}

function parseHost(text: string): Host {
  if (isSocketPath(text)) return { names: [text.toLowerCase()], port: undefined };
  const [, inBrackets, plain, port] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(text) ?? [];
  const name = (inBrackets ?? plain ?? text).toLowerCase();
  return { names: LOCALHOST.includes(name) ? LOCALHOST : [name], port: port === undefined ? undefined : Number(port) };
}

function isNamed({ names }: Host, name: string): boolean {
  return names.includes(name.toLowerCase());
}

function programAndRest(text: string): [string, string] {
  const [start, quoted, plain] = /^\s*(?:"([^"]*)"|(\S*))/.exec(text) as string[];
  return [quoted ?? plain, text.slice(start.length)];
}

function coversCommand(allowed: string, { text, isCompound }: Command): boolean {
  // Allowing git must not allow `git status && rm -r build`.
  if (isCompound) return allowed === text;
  const [program, rest] = programAndRest(text);
  const forms = [text, program + rest, program.replace(/.*[\\/]/, '') + rest];
  return forms.some((form) => `${form} `.startsWith(`${allowed} `));
}

/** Gives the test of whether an effect is on the lists. */
export function allowing(allowed: Allowed): (effect: Effect) => boolean {
  const hosts = (allowed.hosts ?? []).map(parseHost);
  const paths = (allowed.paths ?? []).map((path) => targetOf(path));
  const commands = [...(allowed.commands ?? [])];
  return (effect) => {
    switch (effect.kind) {
      case 'connection': {
        if (effect.hosts.length === 0) return hosts.some(({ names }) => isSocketPath(names[0]));
        const onPort = hosts.filter(({ port }) => port === undefined || port === effect.port);
        return onPort.some((host) => effect.hosts.some((name) => isNamed(host, name)));
      }
      case 'look-up':
        return hosts.some((host) => isNamed(host, effect.name));
      case 'command':
        return commands.some((command) => coversCommand(command, effect));
      case 'file':
        return paths.some((path) => isWithin(path, effect.path));
      case 'exit':
        return false;
    }
  };
}

/** The list, and the entry in it, that would let `effect` through. */
export function entryFor(effect: Effect): [list: keyof Allowed, entry: string] | undefined {
  switch (effect.kind) {
    case 'connection':
      return ['hosts', endpoint(effect.hosts[0] ?? '/path/of/the.sock', effect.port)];
    case 'look-up':
      return ['hosts', effect.name];
    case 'command':
      return ['commands', effect.isCompound ? effect.text : programAndRest(effect.text)[0]];
    case 'file':
      return ['paths', effect.path];
    case 'exit':
      return undefined;
  }
}
