import type { Command } from './effect';
import type { Guards } from './guard';
import { binding, type Internal } from './node';

const SHELL = /(^|[\\/])((ba|da|z|k)?sh|cmd)(\.exe)?$/i;
/** Quoted text in which a shell runs nothing. */
const QUOTED = /\\.|'[^']*'|"(?:\\.|(?!\$\()[^"`\\])*"/gs;

/** The text that `exec`, or the option `shell`, hands to a shell. */
function shellText(file: string, args: string[]): string | undefined {
  if (!SHELL.test(file)) return undefined;
  if (args.length === 2 && args[0] === '-c') return args[1];
  return args.length === 4 && args[2] === '/c' ? args[3].slice(1, -1) : undefined;
}

function command(file: string, [, ...args]: string[]): Command[] {
  const script = shellText(file, args);
  const text = script ?? [file.includes(' ') ? `"${file}"` : file, ...args].join(' ');
  const isCompound = script !== undefined && /[;&|>`(\n]/.test(text.replace(QUOTED, '').replaceAll('2>&1', ''));
  return [{ kind: 'command', description: `the command \`${text}\``, text, isCompound }];
}

/** Node 26 passes the file and its arguments apart, and earlier versions pass an object. */
function effects([first, second]: Internal[]): Command[] {
  return typeof first === 'string' ? command(first, second ?? []) : command(first.file, first.args ?? []);
}

export function guardCommands(guards: Guards): void {
  guards.onCall(binding('spawn_sync'), 'spawn', { effects });
  guards.onCall(binding('process_wrap').Process.prototype, 'spawn', { effects });
}
