// Strings, with this machine's folders left out of them.
import { isNode, node, type Value } from './tree';

export type FolderName = 'project' | 'temp' | 'home';

/** What a replay hands out for a value that was not written. It stays the same in a URL, in JSON and in SQL. */
export const REDACTED = 'REDACTED';
export const marker = (name: string): string => `\${${name}}`;

const MARKER = /\$\{(\$|redacted|unchecked|project|temp|home)\}/;
const PATH_TAIL = /^(?:[\\/][^\s'"`]*)?/;
const ONE_LINE = 80;

export function escapeMarkers(text: string): string {
  return text.replaceAll('${', () => `${marker('$')}{`);
}

/** Literal text at even places, and the names of markers between. */
export function splitTemplate(template: string): string[] {
  return template.split(MARKER);
}

export function isText(value: Value | undefined): boolean {
  return typeof value === 'string' || (isNode(value) && '$text' in value);
}

export function templateOf(value: Value): string {
  return isNode(value) ? [value.$text].flat().join('\n') : escapeMarkers(value as string);
}

/** A long text is written line by line, so that a diff shows the line that changed. */
export function fromTemplate(template: string): Value {
  if (template.length > ONE_LINE && template.includes('\n')) return node({ $text: template.split('\n') });
  const parts = splitTemplate(template);
  const isLiteral = parts.every((part, index) => index % 2 === 0 || part === '$');
  return isLiteral ? parts.join('') : node({ $text: template });
}

export class FolderMarkers {
  private readonly folders: [string, FolderName][];

  /** A folder may have several spellings, e.g. through a symlink. A replay hands out the first. */
  constructor(
    private readonly spellings: Partial<Record<FolderName, string[]>> = {},
    private readonly separator = '/',
  ) {
    this.folders = Object.entries(spellings)
      .flatMap(([name, folders]) => folders.map((folder): [string, FolderName] => [folder, name as FolderName]))
      .filter(([folder]) => /[^\\/:]$/.test(folder))
      .sort(([one], [other]) => other.length - one.length);
  }

  template(text: string): string {
    let template = escapeMarkers(text);
    for (const [folder, name] of this.folders) {
      if (!template.includes(folder)) continue;
      const literal = folder.replace(/[^\w]/g, '\\$&');
      const path = new RegExp(`(?<![\\w.~}\\]-])${literal}(?![\\w~-]|\\.\\w)([\\\\/][^\\s'"\`]*)?`, 'g');
      template = template.replace(path, (_path, tail = '') => marker(name) + tail.replaceAll(this.separator, '/'));
    }
    return template;
  }

  expand(template: string): string {
    const parts = splitTemplate(template);
    return parts
      .map((part, index) => {
        if (index % 2 === 1) return this.meaningOf(part);
        if (!Object.hasOwn(this.spellings, parts[index - 1])) return part;
        return part.replace(PATH_TAIL, (tail) => tail.replaceAll('/', this.separator));
      })
      .join('');
  }

  write(text: string): Value {
    return fromTemplate(this.template(text));
  }

  read(value: Value): string {
    return typeof value === 'string' ? value : this.expand(templateOf(value));
  }

  private meaningOf(name: string): string {
    if (name === '$') return name;
    return name === 'redacted' || name === 'unchecked'
      ? REDACTED
      : (this.spellings[name as FolderName]?.[0] ?? `<${name}>`);
  }
}

/** For showing a recording: each marker reads as its name, such as `<home>`. */
export const NO_FOLDERS = new FolderMarkers();
