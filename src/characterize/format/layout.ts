// Quoting and line breaking, for the file of a recording and for the code made from one.
const WIDTH = 100;
// Characters that editors drop, reorder or take for the end of a line.
const INVISIBLE = /[\u007f-\u009f\u00ad\u200b-\u200f\u2028-\u202e\u2060-\u2069\ufeff\ufffd]/g;

export function quote(text: string): string {
  return JSON.stringify(text).replace(INVISIBLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** On one line if it fits, and otherwise one part to a line. The parts are indented already. */
export function enclose(open: string, parts: string[], close: string, indent: string, mustBreak = false): string {
  if (parts.length === 0) return open.trim() + close.trim();
  const length = parts.reduce((sum, part) => sum + part.length + 2, indent.length);
  const fits = !mustBreak && length <= WIDTH && !parts.some((part) => part.includes('\n'));
  if (fits) return `${open}${parts.join(', ')}${close}`;
  return `${open.trim()}\n${indent}  ${parts.join(`,\n${indent}  `)}\n${indent}${close.trim()}`;
}
