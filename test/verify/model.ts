// The verifiers as their documentation defines them, by brute force.
// A line is { matches(call), min, max, counted }; a call with `required` must go to a line.

/** Every way to give each call to one of the lines that match it, or to none (-1). */
function* assignments(lines, calls, given = []) {
  if (given.length === calls.length) return yield given;
  for (let line = -1; line < lines.length; line++) {
    if (line < 0 || lines[line].matches(calls[given.length])) yield* assignments(lines, calls, [...given, line]);
  }
}

function isExact(lines, calls, given) {
  const passesOverAMatch = calls.some(
    (call, at) => given[at] < 0 && lines.some((line) => (line.counts ?? line.matches)(call)),
  );
  return !passesOverAMatch && !lines.some((line) => line.max === 0 && calls.some(line.matches));
}

function isOrdered(lines, calls, given) {
  const used = given.filter((line) => line >= 0);
  if (used.some((line, at) => line < used[at - 1])) return false;
  return lines.every((line, index) => {
    const after = given.findLastIndex((other) => other >= 0 && other < index);
    const before = given.findIndex((other) => other > index);
    const isBetween = (at) => at > after && (before < 0 || at < before);
    return !line.counted || !calls.some((call, at) => isBetween(at) && given[at] < 0 && line.matches(call));
  });
}

export function blockHolds(lines, calls, ordered) {
  for (const given of assignments(lines, calls)) {
    const counts = lines.map((_, index) => given.filter((line) => line === index).length);
    if (lines.some(({ min, max }, index) => counts[index] < min || counts[index] > max)) continue;
    if (calls.some((call, at) => call.required && given[at] < 0)) continue;
    if ((ordered ? isOrdered : isExact)(lines, calls, given)) return true;
  }
  return false;
}

/** Every way to pick `count` different items, in order. */
export function picks(items, count) {
  if (count === 0) return [[]];
  return items.flatMap((item) =>
    picks(
      items.filter((other) => other !== item),
      count - 1,
    ).map((rest) => [item, ...rest]),
  );
}

/** The position after a step of `inOrder`, or -1 if it fails. */
export function stepFrom(position, { matches, min, max, isCalls }, calls) {
  const remaining = [...calls.keys()].filter((at) => at >= position && matches(calls[at]));
  if (isCalls) return remaining.length >= min ? remaining[min - 1] + 1 : -1;
  let run = 0;
  while (run < remaining.length && remaining[run] === remaining[0] + run) run++;
  if (min === max && min > 0 && run === min) return remaining[run - 1] + 1;
  if (remaining.length < min || remaining.length > max) return -1;
  return remaining.length > 0 ? remaining.at(-1) + 1 : position;
}
