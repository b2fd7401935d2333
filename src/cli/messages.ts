import { MisuseError } from '../errors/errors';

interface Described {
  operands: string[];
  summary: string;
  details: string;
}

function usage(name: string, { operands }: Described): string {
  return [name, ...operands].join(' ');
}

export function overview(commands: Map<string, Described>): string {
  const rows = [...commands].map(([name, command]) => `  ${usage(name, command).padEnd(18)}${command.summary}`);
  return [
    'Usage: doublecast COMMAND',
    '',
    'Commands:',
    ...rows,
    '',
    'Options:',
    '  -h, --help        Show this help, or that of a command',
    '  -v, --version     Show the version',
    '',
    'Exit codes: 0 success, 1 a problem was found, 2 wrong usage.',
  ].join('\n');
}

export function commandHelp(name: string, command: Described): string {
  return `Usage: doublecast ${usage(name, command)}\n\n${command.summary}.\n${command.details}`;
}

export function unknownCommand(name: string, known: string[]): string {
  return `"${name}" is not a doublecast command. The commands are: ${known.join(', ')}.`;
}

export function unknownOption(option: string): string {
  return `${option} is not a doublecast option. See "doublecast --help".`;
}

export function wrongChoice(option: string, values: readonly string[]): string {
  return `${option} takes one of: ${values.join(', ')}.`;
}

export function wrongOperands(name: string, command: Described, given: string[]): string {
  const wanted = command.operands;
  const problem =
    given.length < wanted.length
      ? `${wanted[given.length]} is missing.`
      : `"${given[wanted.length]}" is one argument too many.`;
  return `${problem}\nUsage: doublecast ${usage(name, command)}`;
}

export const INSTRUMENT_HELP = {
  summary: 'Print a file as the agent rewrites it',
  details: [
    "A TypeScript file is compiled first, by the project's TypeScript or esbuild, or else by Node.",
    'Exits with 1 if the file cannot be read or parsed.',
  ].join('\n'),
};

export function cannotRead(path: string, { code, message }: NodeJS.ErrnoException): MisuseError {
  const reasons: Record<string, string> = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' };
  return new MisuseError(
    `Cannot read ${path}: ${reasons[code ?? ''] ?? message}. Name one JavaScript or TypeScript file.`,
  );
}

export function cannotParse(filename: string, reason: string): MisuseError {
  return new MisuseError(`Cannot parse ${filename}: ${reason}\nThe agent would run it untouched, with a warning.`);
}

export function needsTypeScript(filename: string): MisuseError {
  return new MisuseError(
    `Cannot compile ${filename}: the project has neither esbuild nor a TypeScript with a JavaScript API, and this Node cannot strip its types.\n` +
      'Install typescript 5 or 6, or name the compiled JavaScript file.',
  );
}

export function leftAlone(why: 'dependency' | 'excluded' | 'doublecast'): string {
  const reasons = {
    dependency: 'it is in a dependency that "doublecast": { "include": [...] } in package.json does not name',
    excluded: '"doublecast": { "exclude": [...] } in package.json covers it',
    doublecast: 'doublecast itself runs on it',
  };
  return `Note: in a test run the agent leaves this file alone, because ${reasons[why]}.`;
}
