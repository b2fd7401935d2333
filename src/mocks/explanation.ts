import type { Call, Double, Member } from '../calls/double';
import { formatCall, listAbridged, located, paragraphs } from '../calls/format-calls';
import { formatStub } from '../calls/messages';
import type { Stub, StubStep } from '../calls/stub';
import { formatValue, plural } from '../errors/format';

function formatStep({ verb, value }: StubStep): string {
  return `.${verb}(${value === undefined ? '' : formatValue(value)})`;
}

function formatOutcome(call: Call): string {
  if (call.threw) return `threw ${formatValue(call.outcome)}`;
  return call.returned ? `gave ${formatValue(call.outcome)}` : 'is still running';
}

export function explanation(
  name: string,
  { isSpy, active }: Double,
  stubs: readonly { member: Member; stub: Stub }[],
  calls: readonly Call[],
): string {
  const stubLines = listAbridged(stubs, 'stub', ({ member, stub }) => {
    const steps = stub.steps.map(formatStep).join('');
    return located(`  when(${formatStub(member, stub)})${steps}, used ${plural(stub.uses, 'time')}`, stub.location);
  });
  const callLines = listAbridged(calls, 'call', (call, index) =>
    located(`  ${index + 1}. ${formatCall(call)} ${formatOutcome(call)}`, call.site.location),
  );
  const kind = `${active ? '' : 'restored '}${isSpy ? 'spy' : 'mock'}`;
  return paragraphs(
    `${name} is a ${kind} with ${plural(stubs.length, 'stub')} and ${plural(calls.length, 'call')}.`,
    stubs.length > 0 && `Stubs:\n${stubLines.join('\n')}`,
    calls.length > 0 && `Calls:\n${callLines.join('\n')}`,
  );
}
