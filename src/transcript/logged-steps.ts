// The calls that doubles have logged, as the steps of a recording.
import { isObject } from '../base/builtins';
import { nameOf } from '../base/reflection';
import { activeStandIn, standIns } from '../base/stand-in';
import { findStub } from '../calls/answering';
import { type Call, Double, ITSELF, Member } from '../calls/double';
import { argumentsOf } from '../calls/pattern';
import type { Stub } from '../calls/stub';
import type { Step } from '../characterize/format/steps';
import { encodeResult } from '../characterize/run/code-encoder';
import { Encoder } from '../characterize/values/encode';
import { writeKey } from '../characterize/values/keys';
import { duringStep } from '../characterize/values/messages';
import { visibleProperties } from '../characterize/values/properties';
import { isBarePromise } from '../characterize/values/shape';
import type { FolderMarkers } from '../characterize/values/text';
import { type Node, node, Path, type Value } from '../characterize/values/tree';

export class LoggedSteps {
  readonly steps: Step[] = [];
  /** The call that each step stands for, and each double under its name. */
  readonly calls = new Map<Step, Call>();
  readonly doubles = new Map<string, Double>();
  private readonly names = new Map<Double, string>();
  private readonly promises = new Map<object, string>();
  private readonly turns = new Map<Stub, number>();
  private ids = 0;

  constructor(
    calls: readonly Call[],
    private readonly markers: FolderMarkers,
  ) {
    for (const call of calls) {
      try {
        this.add(call);
      } catch (error) {
        throw duringStep(error as Error, `a call of ${call.site.member.name}`);
      }
    }
  }

  /** Two doubles of one name are told apart, unless one is the `new` of a class and the other its statics. */
  nameOf(double: Double): string {
    if (this.names.has(double)) return this.names.get(double) as string;
    const isOther = (known: Double | undefined): boolean =>
      known !== undefined && !(known.original && known.original === double.original);
    let name = double.name;
    for (let count = 2; isOther(this.doubles.get(name)); count++) name = `${double.name} (${count})`;
    this.names.set(double, name);
    if (!this.doubles.has(name)) this.doubles.set(name, double);
    return name;
  }

  private add(call: Call): void {
    const { double, kind, key } = call.site.member;
    const encoder = this.encoder();
    const encode = (value: unknown, path: Path): Value => encoder.encode(value, path);
    const step: Step = {
      kind,
      target: this.nameOf(double),
      member: key === ITSELF ? undefined : writeKey(key, this.markers),
    };
    step.args = argumentsOf(call).map((argument, index) => encode(argument, new Path('args').to(index)));
    Object.assign(step, encodeResult({ threw: call.threw, value: call.outcome }, encode));
    this.steps.push(step);
    this.calls.set(step, call);

    // Nothing tells a promise's state without waiting, but a stub knows what it promised.
    const answer = call.stubbed ? this.answerOf(call) : undefined;
    const promise = this.promises.get(call.outcome as object);
    if (promise === undefined || answer === undefined || !/(Resolve|Reject)$/.test(answer.verb)) return;
    const result = { threw: answer.verb.endsWith('Reject'), value: answer.value };
    this.steps.push({ kind: 'settle', target: promise, ...encodeResult(result, encode) });
  }

  private answerOf(call: Call): Stub['steps'][number] | undefined {
    const stub = findStub(call.site.member, argumentsOf(call), call.site.scope);
    if (stub === undefined) return undefined;
    const turn = this.turns.get(stub) ?? 0;
    this.turns.set(stub, turn + 1);
    return stub.steps[Math.min(turn, stub.steps.length - 1)];
  }

  private named(value: object): Node | undefined {
    const standIn = activeStandIn(value) ?? standIns.get(value);
    const double = standIn instanceof Member && standIn.key === ITSELF ? standIn.double : standIn;
    const isKnown = double instanceof Double && (double.active || this.names.has(double) || double.madeBy);
    if (isKnown) return node({ [typeof value === 'function' ? '$callable' : '$object']: this.nameOf(double) });
    if (typeof value === 'function')
      return node({ $function: `[Function ${standIn?.name ?? nameOf(value) ?? 'anonymous'}]` });
    if (!isBarePromise(value)) return undefined;
    if (!this.promises.has(value)) this.promises.set(value, `promise#${this.promises.size + 1}`);
    return node({ $promise: this.promises.get(value) as string });
  }

  /** Only a cycle needs a reference here. A shared object reads better written out again. */
  private encoder(): Encoder {
    const seen = new Map<object, { tree: Node; path: Path }>();
    const substitute = (value: unknown, path: Path): Value | undefined => {
      if (!isObject(value)) return undefined;
      const earlier = seen.get(value);
      if (earlier === undefined || !path.isBelow(earlier.path)) return this.named(value);
      earlier.tree.$id ??= ++this.ids;
      return node({ $ref: earlier.tree.$id });
    };
    return new Encoder({
      markers: this.markers,
      substitute,
      meet: (object, tree, _kind, path) => seen.set(object, { tree, path }),
      properties: visibleProperties,
    });
  }
}
