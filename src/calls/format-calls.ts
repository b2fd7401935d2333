// Calls as text.
import { formatLocation, type Location } from '../base/location';
import { formatValues, type Names, nameAmong, plural } from '../errors/format';
import type { Call, Member } from './double';
import { argumentsOf, type CallPattern } from './pattern';

const LISTED_CALLS = 12;

export function formatUse(member: Member, args: readonly unknown[], names?: Names): string {
  const name = nameAmong(member, names);
  switch (member.kind) {
    case 'get':
      return name;
    case 'set':
      return `${name} = ${formatValues(args, names)}`;
    default:
      return `${member.kind === 'new' ? 'new ' : ''}${name}(${formatValues(args, names)})`;
  }
}

export function formatCall(call: Call, names?: Names): string {
  return formatUse(call.site.member, argumentsOf(call), names);
}

export function formatPattern(pattern: CallPattern, names?: Names): string {
  return formatUse(pattern.member, pattern.args.expected, names);
}

export function located(text: string, location: Location | undefined): string {
  const where = formatLocation(location);
  return where === undefined ? text : `${text}  (${where})`;
}

/** One line for each item. A long list keeps both ends and whatever is `important`. */
export function listAbridged<T>(
  items: readonly T[],
  noun: string,
  show: (item: T, index: number) => string,
  important = -1,
): string[] {
  const half = LISTED_CALLS / 2;
  const ends = [...Array(half).keys()].flatMap((offset) => [offset, items.length - 1 - offset]);
  const kept = [...new Set([...ends, important])]
    .filter((index) => index >= 0 && index < items.length)
    .sort((a, b) => a - b);
  return kept.flatMap((index, place) => {
    const skipped = index - (kept[place - 1] ?? -1) - 1;
    return [...(skipped > 0 ? [`  … ${plural(skipped, `more ${noun}`)}`] : []), show(items[index], index)];
  });
}

/** Numbered, with locations. `>` marks the call that the failure is about. */
export function listCalls(calls: readonly Call[], marked?: Call): string {
  const markedAt = marked ? calls.findIndex((call) => call.sequence === marked.sequence) : -1;
  const show = (call: Call, index: number): string =>
    located(`${index === markedAt ? '>' : ' '} ${index + 1}. ${formatCall(call)}`, call.site.location);
  return listAbridged(calls, 'call', show, markedAt).join('\n');
}

export function paragraphs(...parts: (string | undefined | false)[]): string {
  return parts.filter(Boolean).join('\n\n');
}
