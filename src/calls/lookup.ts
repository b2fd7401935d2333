// From what users hold to the state behind it.

import { hiddenField } from '../base/hidden-field';
import { standIns } from '../base/stand-in';
import { originalOf } from '../replace/trampoline';
import { currentScope } from '../scope/context';
import { scopedField } from '../scope/sight';
import { type Call, Double, ITSELF, Member } from './double';
import { giverOf, represents } from './lineage';
import type { Span } from './log';
import { notADouble, notAMethod } from './messages';

/** A whole double, or one method of it. */
export type Subject = Double | Member;

/** A class can have its statics and its `new` mocked at once, so constructions have a field of their own. */
export const constructions = scopedField<Double>();

/** Handles lead to the double that they restore. */
export const handles = hiddenField<Double>();

const inPlaceSubjects = scopedField<Subject>();

/** Lets `value`, which concurrent tests may mock too, name `subject` for the scopes that see it. */
export function markInPlace(value: object, subject: Subject): void {
  inPlaceSubjects.add(value, subject);
  standIns.set(value, inPlaceSubjects.get);
}

/** What the function of `member` names: a double that is a function as a whole, or else one method. */
export function subjectOfFunction(member: Member): Subject {
  return member.key === ITSELF ? member.double : member;
}

export function ownerOf(subject: Subject): Double {
  return subject instanceof Member ? subject.double : subject;
}

/** What another test replaced in place is not this test's to verify: the calls that matter never reached it. */
function visible<T extends Subject>(subject: T | undefined): T | undefined {
  if (subject === undefined) return undefined;
  const double = ownerOf(subject);
  return !double.inPlace || currentScope().sees(double.scope) ? subject : undefined;
}

export function findSubject(value: unknown): Subject | undefined {
  return visible((standIns.get(value) as Subject | undefined) ?? handles.get(value));
}

export function findConstruction(value: unknown): Double | undefined {
  const double = visible(constructions.get(originalOf(value)) ?? handles.get(value));
  return double?.construction && double;
}

/** Every subject that `value` names: a class may name two. */
export function findSubjects(value: unknown): Subject[] {
  const subject = findSubject(value);
  const construction = findConstruction(value);
  if (construction === undefined || construction === subject) return subject ? [subject] : [];
  return subject ? [subject, construction] : [construction];
}

export function subjectOf(caller: string, value: unknown): Subject {
  const subject = findSubject(value) ?? findConstruction(value);
  if (subject === undefined) throw notADouble(caller, value);
  return subject;
}

export function subjectsOf(caller: string, values: readonly unknown[]): Subject[] {
  if (values.length === 0) throw notADouble(caller, undefined);
  return values.flatMap((value) => {
    const subjects = findSubjects(value);
    if (subjects.length === 0) throw notADouble(caller, value);
    return subjects;
  });
}

/** The member behind a method or function double, or behind a class whose `new` is mocked. */
export function methodOf(caller: string, value: unknown): Member {
  const subject = findSubject(value);
  const member =
    subject instanceof Member ? subject : (subject?.methods[ITSELF] ?? findConstruction(value)?.methods[ITSELF]);
  if (member === undefined) throw notAMethod(caller, value);
  return member;
}

/** The doubles of the instances that `double` stands for, or itself alone. */
export function receiversOf(double: Double): Double[] {
  const { isDescription, role, standsFor } = double;
  if (!isDescription) return [double];
  const giver = giverOf(double);
  if (giver !== undefined) {
    const givers = receiversOf(giver.double).flatMap((outer) => outer.find(giver.kind, giver.key) ?? []);
    const given = givers.flatMap((member) => (role.kind === 'result' ? member.children : member.nested) ?? []);
    return given.filter((inner) => !inner.isDescription && represents(double, inner));
  }
  return [...(standsFor ?? [])].map(standIns.get).filter((subject) => subject instanceof Double);
}

export function inOrderOfCalling(lists: readonly Call[][]): Call[] {
  if (lists.length === 1) return lists[0];
  const calls = lists.flat().sort((one, other) => one.sequence - other.sequence);
  return calls.filter((call, index) => index === 0 || call.sequence !== calls[index - 1].sequence);
}

/** Choosing while the log is read spares the collector a list of all its calls. */
type CallFilter = (call: Call) => boolean;

const EVERY_CALL: CallFilter = () => true;

/** The calls that the current scope sees on a member, on each instance that its double stands for. */
export function callsOfMember(member: Member, wanted = EVERY_CALL, span?: Span): Call[] {
  const { double, kind, key } = member;
  if (double.isDescription) {
    return inOrderOfCalling(
      receiversOf(double)
        .flatMap((receiver) => receiver.find(kind, key) ?? [])
        .map((received) => callsOfMember(received, wanted, span)),
    );
  }
  const scope = currentScope();
  return double.log.calls((call) => call.site.member === member && scope.sees(call.site.scope) && wanted(call), span);
}

function callsOfDouble(double: Double, wanted: CallFilter, span?: Span): Call[] {
  const scope = currentScope();
  const instances = double.construction ? receiversOf(double.construction.anyInstance) : [];
  const lists = [...receiversOf(double), ...instances].map((receiver) =>
    receiver.log.calls(
      (call) => call.site.member.double.isWithin(receiver) && scope.sees(call.site.scope) && wanted(call),
      span,
    ),
  );
  return inOrderOfCalling(double.parts ? [...lists, callsOf([...double.parts.values()], wanted, span)] : lists);
}

/** The calls that the current scope sees on the subjects, oldest first. A construction brings its instances. */
export function callsOf(subjects: readonly Subject[], wanted = EVERY_CALL, span?: Span): Call[] {
  const lists = subjects.flatMap((subject) => {
    if (subject instanceof Double) return [callsOfDouble(subject, wanted, span)];
    const own = callsOfMember(subject, wanted, span);
    return subject.nested ? [own, callsOfDouble(subject.nested, wanted, span)] : [own];
  });
  return inOrderOfCalling(lists);
}
