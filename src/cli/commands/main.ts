import { parseArgs } from 'node:util';
import { ownManifest } from '../../agent/own-package';
import { MisuseError } from '../../errors/errors';
import { type Command, EXIT, type Terminal } from '../command';
import { commandHelp, overview, unknownCommand, unknownOption, wrongChoice, wrongOperands } from '../messages';
import { doctor } from './doctor';
import { instrument } from './instrument';
import { show } from './show';

const commands = new Map<string, Command>([
  ['doctor', doctor],
  ['instrument', instrument],
  ['show', show],
]);

const options = { help: { type: 'boolean', short: 'h' }, version: { type: 'boolean', short: 'v' } } as const;

const valued = Object.fromEntries(
  [...commands.values()].flatMap(({ choices = {} }) =>
    Object.keys(choices).map((name) => [name, { type: 'string' as const }]),
  ),
);

/** Runs a command line, and gives the exit code. */
export function main(args: string[], terminal: Terminal): number {
  const { values, positionals, tokens } = parseArgs({
    args,
    options: { ...valued, ...options },
    strict: false,
    tokens: true,
  });
  const wantsHelp = values.help !== undefined || positionals[0] === 'help';
  const [name, ...operands] = positionals[0] === 'help' ? positionals.slice(1) : positionals;
  const command = commands.get(name);
  const print = (text: string): number => {
    terminal.out(`${text}\n`);
    return EXIT.ok;
  };
  const refuse = (text: string, code: number = EXIT.usage): number => {
    terminal.err(`${text}\n`);
    return code;
  };

  const choices = command?.choices ?? {};
  const chosen = Object.fromEntries(Object.entries(choices).map(([option, [first]]) => [option, first]));
  for (const token of tokens) {
    if (token.kind !== 'option' || Object.hasOwn(options, token.name)) continue;
    if (!Object.hasOwn(choices, token.name)) return refuse(unknownOption(token.rawName));
    if (!choices[token.name].includes(token.value ?? ''))
      return refuse(wrongChoice(token.rawName, choices[token.name]));
    chosen[token.name] = token.value as string;
  }
  if (values.version) return print(ownManifest().version);
  if (name === undefined) return (wantsHelp ? print : refuse)(overview(commands));
  if (command === undefined) return refuse(unknownCommand(name, [...commands.keys()]));
  if (wantsHelp) return print(commandHelp(name, command));
  if (operands.length !== command.operands.length) return refuse(wrongOperands(name, command, operands));
  try {
    return command.run(operands, terminal, chosen);
  } catch (error) {
    if (!(error instanceof MisuseError)) throw error;
    return refuse(error.message, EXIT.failed);
  }
}
