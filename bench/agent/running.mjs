import { execFileSync, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { change, figure, table, verdict } from '../support/markdown.mjs';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const agent = ['--require', beside('../../dist/register.js')];

/** The second plain process shows how far two runs of the same code differ on this machine. */
const VARIANTS = {
  plain: { execArgv: [], args: [] },
  'plain again': { execArgv: [], args: [] },
  instrumented: { execArgv: agent, args: [] },
  'with mocks active': { execArgv: agent, args: ['mocking'] },
};
/** Repeats in one sample, and samples from one process. */
const WORKLOADS = { typescript: [1, 10], lodash: [10, 20], 'markdown-it': [10, 20], yaml: [3, 20] };

function sample(child, repeats) {
  return new Promise((resolve, reject) => {
    child.removeAllListeners('exit').once('exit', () => reject(new Error('A worker has died.')));
    child.once('message', resolve).send(repeats);
  });
}

/** The processes take turns, so that a busy moment of the machine hits all alike. */
async function measure(name, best) {
  const [repeats, samples] = WORKLOADS[name];
  const children = Object.entries(VARIANTS).map(([variant, { execArgv, args }]) => ({
    variant,
    child: fork(beside('worker.cjs'), [name, ...args], { execArgv, cwd: beside('.') }),
  }));
  try {
    const digests = new Set();
    for (let count = 0; count < samples; count++) {
      for (const { variant, child } of children) {
        const { ms, digest, isInstrumented } = await sample(child, repeats);
        if (isInstrumented === variant.startsWith('plain')) throw new Error(`${name} is not what "${variant}" says.`);
        if (digests.add(digest).size > 1) throw new Error(`${name} gives another output when ${variant}.`);
        best[variant] = Math.min(best[variant] ?? ms, ms);
      }
    }
  } finally {
    for (const { child } of children) child.kill();
  }
}

export async function runningCosts(rounds) {
  const best = Object.fromEntries(Object.keys(WORKLOADS).map((name) => [name, {}]));
  for (let round = 0; round < rounds; round++) for (const name of Object.keys(best)) await measure(name, best[name]);
  const rows = Object.entries(best).map(([name, times]) => {
    const [plain, slowerPlain] = [times.plain, times['plain again']].sort((a, b) => a - b);
    const changes = [slowerPlain, times.instrumented, times['with mocks active']].map((ms) => change(ms / plain));
    return [
      name,
      figure(plain),
      ...changes,
      verdict(times.instrumented <= plain * 1.05),
      verdict(times['with mocks active'] <= plain * 1.15),
    ];
  });
  return table(
    [
      'Package',
      'Plain, ms',
      'The other plain',
      'Instrumented',
      'While something is mocked',
      'Instrumented within 5%',
      'Mocked within 15%',
    ],
    rows,
  );
}

/** An instrumented function has a larger stack frame, so it cannot recurse as deep. */
export function recursionDepths() {
  const depths = (flags) =>
    JSON.parse(execFileSync(process.execPath, [...flags, beside('depth.cjs')], { cwd: beside('.') }));
  const instrumented = depths(agent);
  const rows = depths([]).map(([shape, plain], index) => [
    shape,
    figure(plain),
    change(instrumented[index][1] / plain),
  ]);
  return table(['Recursion of', 'Plain, calls', 'Instrumented'], rows);
}
