// Keeps secrets out of a recording: where the user points to them, and wherever else the same text turns up.
import { asUser } from '../../base/activity';
import { isObject } from '../../base/builtins';
import { keyFromTemplate, templateOfKey } from './keys';
import {
  escapeMarkers,
  type FolderMarkers,
  fromTemplate,
  isText,
  marker,
  REDACTED,
  splitTemplate,
  templateOf,
} from './text';
import { isNode, isTag, type Node, node, type Path, type Value } from './tree';

/** Property names, in any letter case, or a function that says whether a value is secret. */
export type Redact = readonly string[] | ((key: string, value: unknown, path: string) => boolean);

// A shorter text would turn up by chance, and make wildcards of values that should be compared.
const SHORTEST_SECRET = 4;
const SCRUBBED_TAGS = /^\$(array|map|set|url|query|utf8|boxed)$/;

export class Redaction {
  private readonly secrets = new Set<string>();
  private readonly names: Set<string>;

  constructor(
    private readonly rule: Redact = [],
    private readonly markers: FolderMarkers,
  ) {
    this.names = new Set(typeof rule === 'function' ? [] : rule.map((name) => name.toLowerCase()));
  }

  /** The tree that takes the place of `value`, if it is secret. */
  hide(value: unknown, path: Path): Node | undefined {
    const { rule } = this;
    if (value === undefined || (typeof rule !== 'function' && rule.length === 0)) return undefined;
    const key = String(path.key);
    const isSecret =
      typeof rule === 'function' ? asUser(() => rule(key, value, String(path))) : this.names.has(key.toLowerCase());
    if (!isSecret) return undefined;
    this.remember(value);
    return node({ $redacted: true });
  }

  /** A copy of `tree` without the texts that were hidden elsewhere. */
  scrub(tree: Value): Value {
    if (this.secrets.size === 0) return tree;
    if (isText(tree)) return fromTemplate(this.scrubTemplate(templateOf(tree)));
    if (Array.isArray(tree)) return tree.map((item) => this.scrub(item));
    if (!isNode(tree)) return tree;
    const copy = node();
    for (const [key, item] of Object.entries(tree)) {
      copy[this.scrubKey(key)] = isTag(key) && !SCRUBBED_TAGS.test(key) ? item : this.scrub(item);
    }
    return copy;
  }

  private scrubKey(key: string): string {
    const template = isTag(key) ? undefined : templateOfKey(key);
    const scrubbed = template && this.scrubTemplate(template);
    return scrubbed === template ? key : keyFromTemplate(scrubbed as string);
  }

  private scrubTemplate(template: string): string {
    const found = [...this.secrets].filter((secret) => template.includes(secret));
    let parts = [template];
    for (const secret of found.sort((one, other) => other.length - one.length)) {
      parts = parts.flatMap((part) => cutOut(part, secret));
    }
    return parts.join(marker('redacted'));
  }

  private remember(secret: unknown): void {
    const values = new Set([secret]);
    for (const value of values) {
      if (isObject(value) && !ArrayBuffer.isView(value)) {
        for (const { value: item } of Object.values(Object.getOwnPropertyDescriptors(value))) values.add(item);
      }
      if (typeof value !== 'string' || value.length < SHORTEST_SECRET || value.includes(REDACTED)) continue;
      for (const form of spellingsOf(value)) this.secrets.add(this.markers.template(form));
    }
  }
}

/** As it is, and as it stands in JSON, in a URL and in a form. */
function spellingsOf(text: string): string[] {
  const inForm = String(new URLSearchParams({ s: text })).slice('s='.length);
  const inUrl = encodeURIComponent(new URLSearchParams(`s=${inForm}`).get('s') as string);
  return [text, JSON.stringify(text).slice(1, -1), inForm, inUrl];
}

/** The pieces of a template round each `secret`. The name of a marker is no place for one. */
function cutOut(template: string, secret: string): string[] {
  if (secret !== escapeMarkers(secret)) return template.split(secret);
  const pieces = [''];
  for (const [index, part] of splitTemplate(template).entries()) {
    const [first, ...rest] = index % 2 === 1 ? [marker(part)] : part.split(secret);
    pieces.push(pieces.pop() + first, ...rest);
  }
  return pieces;
}
