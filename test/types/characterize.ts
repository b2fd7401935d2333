import { mockFn } from 'doublecast';
import { type CharacterizeOptions, characterize, transcript } from 'doublecast/characterize';

class Mailer {}
const options: CharacterizeOptions = { dir: 'here', live: true, classes: [Mailer], redact: (key) => key === 'token' };

export const total: Promise<number> = characterize('a', { Mailer, Date, Math }, async () => 1, options);
export const text: Promise<string> = characterize('b', {}, () => 'text', { redact: ['password'] });
export const diagram: string = transcript(mockFn(), mockFn(), { format: 'mermaid' });

// @ts-expect-error: it resolves to what the function gives
export const wrong: Promise<string> = characterize('c', {}, () => 1);
// @ts-expect-error: a number is no collaborator
characterize('d', { port: 80 }, () => 1);
// @ts-expect-error: there is no such option
characterize('e', {}, () => 1, { folder: 'here' });
