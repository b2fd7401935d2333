// From JSON to a recording. Whatever this accepts, a replay and the CLI can use without further checks.

import { isKey } from '../values/keys';
import { LIMITS } from '../values/limits';
import { eachNode, isNode, type Node, type Value } from '../values/tree';
import { isId, Malformed, Validator } from '../values/validate';
import {
  type Change,
  FORMAT,
  isInteraction,
  type Recording,
  STEP_KINDS,
  type Step,
  TIMINGS,
  type Timing,
  treesOf,
  VERSION,
} from './steps';

export class NewerVersion extends Error {}

function demand(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Malformed(problem);
}

function demandOnly(object: Node, keys: readonly string[]): void {
  const unknownKey = Object.keys(object).find((key) => !keys.includes(key));
  demand(unknownKey === undefined, `${JSON.stringify(unknownKey)} is no key of the format`);
}

const isKeyText = (key: unknown): boolean => typeof key === 'string' && isKey(key);
const isBoolean = (content: unknown): boolean => typeof content === 'boolean';
const isAnything = (): boolean => true;

const FIELDS: Record<string, (content: unknown) => boolean> = {
  member: isKeyText,
  timing: (content) => TIMINGS.includes(content as Timing),
  constant: isBoolean,
  edit: isBoolean,
  listener: isBoolean,
  unfinished: isBoolean,
  this: isAnything,
  args: Array.isArray,
  steps: Array.isArray,
  changes: Array.isArray,
  returns: isAnything,
  throws: isAnything,
  fields: (content) => isNode(content) && Object.values(content).every(isNode),
};

function parseChange(json: Value, values: Validator): Change {
  demand(isNode(json) && isId(json.object), 'a change has no "object"');
  demandOnly(json, ['object', 'set', 'delete']);
  const { set, delete: deleted = [] } = json;
  demand(set === undefined || isNode(set), 'the "set" of a change is no object');
  demand(Array.isArray(deleted) && deleted.every(isKeyText), 'the "delete" of a change is no list of keys');
  return { ...json, ...(set && { set: values.check(set) }) } as unknown as Change;
}

function parseStep(json: Value): Step {
  demand(isNode(json), 'it is no object');
  const kind = STEP_KINDS.find((candidate) => Object.hasOwn(json, candidate));
  demand(kind !== undefined, `it has none of the keys ${STEP_KINDS.join(', ')}`);
  demandOnly(json, [kind, ...Object.keys(FIELDS)]);
  const { [kind]: target, ...fields } = json;
  for (const [name, content] of Object.entries(fields)) {
    demand(FIELDS[name](content), `"${name}" holds something that it cannot hold`);
  }
  const isMethod = kind === 'callback' && isId(target) && 'member' in json;
  demand(kind === 'outcome' ? target === true : isMethod || typeof target === 'string', `"${kind}" names nothing`);
  demand('member' in json || !/^(get|set|has|delete)$/.test(kind), 'it has no "member"');
  demand(!('returns' in json && 'throws' in json), 'it both returns and throws');
  demand(!json.constant || kind === 'get', 'only a "get" can be constant');
  demand(!json.edit || kind === 'set', 'only a "set" can be an edit');
  demand(!json.unfinished || kind === 'outcome', 'only the "outcome" can be unfinished');

  const values = new Validator();
  const step = { ...fields, kind, target: kind === 'outcome' ? '' : target } as Step;
  for (const name of ['this', 'returns', 'throws'] as const) if (name in json) step[name] = values.check(json[name]);
  if (step.fields) step.fields = values.check(step.fields) as Node;
  if (step.args) step.args = step.args.map((argument) => values.check(argument));
  if (json.changes) step.changes = (json.changes as Value[]).map((change) => parseChange(change, values));
  return step;
}

function fitsIn(parent: Step | undefined, step: Step): boolean {
  if (parent === undefined) return true;
  if (parent.kind === 'callback') return step.kind === 'callback' || isInteraction(step);
  return isInteraction(parent) && step.kind === 'callback';
}

class StepReader {
  outcomes = 0;
  private count = 0;
  private readonly ids = new Set<Value>();
  private readonly references = new Map<Value, number>();

  constructor(private readonly version: number) {}

  read(list: Value[], parent?: Step, depth = 0): Step[] {
    demand(depth <= LIMITS.stepDepth, `its steps are nested deeper than ${LIMITS.stepDepth} levels`);
    return list.map((json) => {
      demand(++this.count <= LIMITS.steps, `it has more than ${LIMITS.steps} steps`);
      const step = this.readOne(json, parent);
      if (step.steps) step.steps = this.read(step.steps as unknown as Value[], step, depth + 1);
      return step;
    });
  }

  checkReferences(): void {
    for (const [id, number] of this.references) {
      demand(this.ids.has(id), `in step ${number}, no value has the "$id" ${id}`);
    }
  }

  private refuseInVersion1(holder: object, key: string): void {
    demand(this.version > 1 || !(key in holder), `"${key}" is no key of version 1`);
  }

  private readOne(json: Value, parent: Step | undefined): Step {
    try {
      const step = parseStep(json);
      demand(fitsIn(parent, step), `a "${step.kind}" cannot stand inside a "${parent?.kind}"`);
      this.refuseInVersion1(step, 'unfinished');
      if (step.kind === 'outcome') this.outcomes++;
      if (typeof step.target === 'number') this.references.set(step.target, this.count);
      for (const { object } of step.changes ?? []) this.references.set(object, this.count);
      eachNode(treesOf(step), (tree) => {
        this.refuseInVersion1(tree, '$unread');
        if ('$id' in tree) this.ids.add(tree.$id);
        if ('$ref' in tree) this.references.set(tree.$ref, this.count);
      });
      return step;
    } catch (error) {
      throw error instanceof Malformed ? new Malformed(`in step ${this.count}, ${error.message}`) : error;
    }
  }
}

export function parseRecording(json: unknown): Recording {
  demand(isNode(json) && json.format === FORMAT, `it has no "format": "${FORMAT}"`);
  demand(isId(json.version), 'its "version" is no whole number');
  if ((json.version as number) > VERSION) throw new NewerVersion(String(json.version));
  demandOnly(json, ['format', 'version', 'name', 'steps']);
  demand(typeof json.name === 'string', 'it has no "name"');
  demand(Array.isArray(json.steps), 'it has no "steps"');
  const reader = new StepReader(json.version as number);
  const steps = reader.read(json.steps);
  reader.checkReferences();
  demand(reader.outcomes === 1, reader.outcomes === 0 ? 'it has no outcome' : 'it has more than one outcome');
  return { version: json.version as number, name: json.name, steps };
}
