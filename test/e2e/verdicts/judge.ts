import { expect } from 'chai';
import { Workspace } from '../everywhere/workspace';
import type { Runner } from './runners';

// Vitest's JSON report has only the stack of a time-out.
const TIME_OUT = /timeout of|Timeout - Async|timed out|STACK_TRACE_ERROR/i;

/** Hooks and files show up as tests in some reports, and each runner has its own way with a hook that throws. */
const NOT_A_CASE = /any verdict|^"(before|after) (each|all)" hook|\.spec\.[jt]s$/;

/** The specs that every runner runs, and how many cases they have. */
export const SHARED_SPECS = ['leaks', 'checks', 'concurrent'];
export const SHARED_CASES = 63;

export function workspaceFor(test: Mocha.Context, runner: Runner): Workspace {
  return new Workspace(test, { ...runner, command: undefined }).add('../verdicts/subjects.ts');
}

/** A title says the verdict: "… => part of the error" must fail, and any other must pass. */
export function judge(runner: Runner, report: string, cases: number): Map<string, string> {
  const verdicts = new Map(runner.read(report).filter(([title]) => !NOT_A_CASE.test(title)));
  const wrong = [...verdicts].filter(([title, error]) => {
    const wanted = title.split(' => ')[1];
    if (wanted === undefined) return error !== '';
    return wanted === 'time-out' ? !TIME_OUT.test(error) : !error.includes(wanted);
  });
  expect(wrong).to.eql([]);
  expect(verdicts.size).to.equal(cases);
  return verdicts;
}

/** Runs specs of this folder, and judges them. */
export function expectVerdicts(workspace: Workspace, runner: Runner, specs: string[], cases: number) {
  workspace.add(...specs.map((name) => `../verdicts/${name}.spec.ts`));
  const files = specs.map((name) => `${name}.spec.js`).join(' ');
  const { status, output } = workspace.run(`${runner.command} ${runner.reporting} ${files}`, { CI: undefined });
  expect(status, output).to.be.above(0);
  return judge(runner, workspace.read('report.json'), cases);
}
