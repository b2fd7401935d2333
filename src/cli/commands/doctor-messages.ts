import { SET_UP } from '../../replace/agent-messages';

export const DOCTOR_HELP = {
  summary: 'Check how the agent is set up in this project',
  details: [
    "It shows Node's version, the hooks in use, the runners and compilers found, the settings, and what is missing.",
    'It has each runner run one small test file, which it writes beside your tests and then removes.',
    '"--trial skip" leaves that out, and only looks for the set-up line.',
    'Exits with 1 if anything is missing.',
  ].join('\n'),
};

const SHOWN_LINES = 40;

export const problems = {
  noManifest: (directory: string) => `There is no package.json in or above ${directory}. Run this in your project.`,
  noProvider: 'Neither kind of module hook works here, so what "import" loads is not instrumented.',
  noRunner:
    'package.json names no runner. Install Mocha, Jest, Vitest or Jasmine, or add a script that runs "node --test".',
  notInstalled: (name: string) => `${name} is named in package.json but not installed. Install the dependencies.`,
  notSetUp: (runner: string) =>
    `Nothing in package.json or ${runner}'s configuration switches the agent on. Add:\n  ${SET_UP[runner as keyof typeof SET_UP]}`,
  failed: (runner: string, output: string) =>
    `${runner} has the set-up line, but a test that needs the agent and a scope failed under it:\n${output.split('\n').slice(0, SHOWN_LINES).join('\n')}`,
  needsCompilerApi: (name: string, typescript: string) =>
    `${name} cannot work with TypeScript ${typescript}, which has no JavaScript API. Use ${name === 'ts-node' ? 'tsx' : '@swc/jest'}, or install typescript@6.`,
  includeNotInstalled: (name: string) =>
    `"doublecast.include" names "${name}", but no such package is installed. Correct the name, or install it.`,
};

interface Findings {
  version: string;
  provider: string;
  passedOver: { name: string; reason: string }[];
  runners: { name: string; version?: string; setUpIn?: string; works: boolean }[];
  compilers: { name: string; version?: string }[];
  settings: { file?: string; include: string[]; exclude: string[] } | undefined;
  cache: string | undefined;
  missing: string[];
}

const LABEL_WIDTH = 12;

function row(label: string, lines: string[]): string {
  return label.padEnd(LABEL_WIDTH) + (lines.length > 0 ? lines : ['none found']).join(`\n${' '.repeat(LABEL_WIDTH)}`);
}

function versioned({ name, version }: { name: string; version?: string }): string {
  return `${name} ${version ?? '(not installed)'}`;
}

function stateOf({ setUpIn, works }: Findings['runners'][number]): string {
  const where = setUpIn ? `set up in ${setUpIn}` : 'set up';
  if (works) return `${where}; a trial passed`;
  return setUpIn ? where : 'not set up';
}

export function checkUp({
  version,
  provider,
  passedOver,
  runners,
  compilers,
  settings,
  cache,
  missing,
}: Findings): string {
  const list = (globs: string[]): string => (globs.length > 0 ? globs.join(', ') : '(none)');
  const inForce = settings && [
    settings.file ?? 'the defaults',
    `include: ${list(settings.include)}`,
    `exclude: ${list(settings.exclude)}`,
  ];
  const verdict = missing.map((problem) => `- ${problem.replaceAll('\n', '\n  ')}`);
  return [
    row('doublecast', [version]),
    row('Node', [process.versions.node]),
    row('Provider', [provider, ...passedOver.map(({ name, reason }) => `passed over ${name}: ${reason}`)]),
    row(
      'Runners',
      runners.map((runner) => `${versioned(runner)}, ${stateOf(runner)}`),
    ),
    row('Compilers', compilers.map(versioned)),
    row('Settings', inForce ?? ['invalid']),
    row('Cache', [cache ?? 'off']),
    '',
    ...(missing.length > 0 ? ['Missing:', ...verdict] : ['Nothing is missing.']),
    '',
  ].join('\n');
}
