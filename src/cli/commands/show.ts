import { resolve } from 'node:path';
import { SHOW_HELP, unreadable } from '../../characterize/format/messages';
import type { Recording } from '../../characterize/format/steps';
import { readRecording } from '../../characterize/format/store';
import { asMermaid } from '../../characterize/show/mermaid';
import { asTest } from '../../characterize/show/test';
import { asText } from '../../characterize/show/text';
import { type Command, EXIT } from '../command';

const FORMS: Record<string, (recording: Recording) => string> = {
  text: asText,
  test: asTest,
  mermaid: ({ steps }) => asMermaid(steps),
};

export const show: Command = {
  operands: ['RECORDING'],
  choices: { as: Object.keys(FORMS) },
  ...SHOW_HELP,
  run([path], terminal, chosen) {
    const file = resolve(terminal.cwd, path);
    const recording = readRecording(file);
    if (recording === undefined) throw unreadable(file, 'there is no such file');
    terminal.out(`${FORMS[chosen.as](recording)}\n`);
    return EXIT.ok;
  },
};
