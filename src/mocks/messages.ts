import type { Key } from '../base/builtins';
import { formatLocation, type Location } from '../base/location';
import { Double, type Member } from '../calls/double';
import { misuse } from '../errors/errors';
import { formatKey, formatValue } from '../errors/format';
import { PASS_A_DOUBLE } from '../replace/messages';

export function notAMember(name: string): Error {
  return misuse(
    `Uses of ${name} are not recorded: it is no method, accessor or stubbed property of the double, or was overwritten.`,
    'Check the name. For a plain field, assert on its value, or stub it first: when(() => config.port).thenReturn(80).',
  );
}

export function mockedTwice(name: string, first: Location | undefined): Error {
  const where = formatLocation(first);
  return misuse(
    `${name} is already mocked${where === undefined ? '' : `, since ${where}`}.`,
    'Stub the double that exists, or restore it first: handle.restore().',
  );
}

export function membersMadeOnDemand(): Error {
  return misuse(
    'The target is a proxy that does not list its members, so they cannot be replaced in place.',
    PASS_A_DOUBLE,
  );
}

/** For a check that no other call was made. */
export function refuseUnrecorded(subjects: readonly (Double | Member)[]): void {
  for (const subject of subjects) {
    const key = subject instanceof Double ? subject.unrecorded?.[0] : undefined;
    if (key === undefined) continue;
    throw misuse(
      `Uses of ${subject.name}${formatKey(key)} are not recorded, since it cannot be replaced, so this check could miss one.`,
      `Verify the other members one by one, or leave it out when you make the double: { props: { ${String(key)}: object${formatKey(key)} } }.`,
    );
  }
}

export function alreadyRestored(name: string): Error {
  return misuse(`${name} has been restored, so a stub on it would have no effect.`, 'Mock it again, then stub it.');
}

export function nothingToMock(caller: string, name: string): Error {
  return misuse(
    `${caller} found no static method or accessor on ${name}.`,
    'For its instances use mockConstruction(Class); for one object that exists, spy(object).',
  );
}

export function cannotReplace(name: string): Error {
  return misuse(
    `${name} cannot be replaced: its object is frozen or sealed, or the property is not configurable.`,
    'Pass the class or function itself, which the agent replaces wherever it is named; or pass mock<Type>() to the code under test. To leave this member as it is, give its own value in the option props.',
  );
}

export function constructionMustGiveObject(name: string, value: unknown): Error {
  return misuse(
    `The stub for new ${name}() answered ${formatValue(value)}, but \`new\` must give an object.`,
    `Answer with an instance: when(() => new ${name}()).thenReturn(mock(${name})).`,
  );
}

export function notAClassToMock(value: unknown): Error {
  const remedy =
    value === undefined
      ? 'Check the import of the class; a cycle of imports can leave it undefined. For an interface, write mock<Type>().'
      : 'Write mock(Class) or mock<Type>(). For a function use mockFn(); for an object that exists, spy() or mockStatic().';
  return misuse(`mock() needs a class or options, but got ${formatValue(value)}.`, remedy);
}

export function notAClassToConstruct(caller: string, value: unknown, key: Key | undefined): Error {
  const source = key === undefined ? 'got' : `the property "${String(key)}" of the holder is`;
  return misuse(
    `${caller}() needs a class, but ${source} ${formatValue(value)}.`,
    `Write ${caller}(Pool), or ${caller}(holder, 'Pool') for a class that is a property of holder.`,
  );
}

export function constructorArgsWithoutClass(): Error {
  return misuse(
    'constructorArgs needs a class, whose constructor it runs.',
    'Write mock(Class, { constructorArgs: […] }), or give the fields as props.',
  );
}

export function constructorGaveOther(name: string): Error {
  return misuse(
    `The constructor of ${name} returned another object than its own instance, and that one is no mock.`,
    `Write mock(${name}) without constructorArgs, or spy(new ${name}(…)).`,
  );
}

export function namespaceCannotBeSpied(): Error {
  return misuse(
    'spy() cannot change a module namespace, and the importers of the module would not see a wrapper.',
    'Write spyStatic(namespace).',
  );
}

export function delegateLacks(name: string): Error {
  return misuse(
    `${name} was called, but the object given to answers.delegatesTo() has no such function.`,
    'Add it to that object, or stub the call.',
  );
}

export function notAFunctionDouble(name: string): Error {
  return misuse(
    `${name} was called as a function, but is none.`,
    `Name one of its methods: verify(${name}).method(…).`,
  );
}

export function staticsNotMocked(name: string): Error {
  return misuse(
    `Only the \`new\` of ${name} is mocked, not its statics.`,
    `Add mockStatic(${name}) or spyStatic(${name}). For the methods of instances, use anyInstance of the handle.`,
  );
}

export function partMadeAnew(name: string): Error {
  return misuse(`${name} is another object at each read, so it cannot be mocked in place.`, PASS_A_DOUBLE);
}

export function callableInstance(): Error {
  return misuse(
    'An instance that its constructor builds cannot be callable.',
    'Leave out constructorArgs, and give the fields as props.',
  );
}
