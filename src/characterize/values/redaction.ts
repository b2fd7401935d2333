// Keeps secrets out of a recording: where the user points to them, and wherever else the same text turns up.
import { Buffer, isUtf8 } from 'node:buffer';
import { asUser } from '../../base/activity';
import { isObject } from '../../base/builtins';
import { rewriteFields } from './field-names';
import { keyFromTemplate, templateOfKey } from './keys';
import { bytesOf, kindOf, partsOf } from './kinds';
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

/** Names, in any letter case, or a function that says whether a value is secret. */
export type Redact = readonly string[] | ((key: string, value: unknown, path: string) => boolean);

/** What an encoder asks about each value. */
export interface SecretFilter {
  /** The tree that takes the place of `value`, if it is secret. */
  hide(value: unknown, path: Path): Node | undefined;
  /** `text` without the secrets that it holds under a name, as a query or JSON does. */
  conceal(text: string, path: Path): string;
}

/** Who gave a value: the code under test, or a collaborator. */
type Giver = 'code' | 'collaborator';

// A shorter text would turn up by chance, and make wildcards of values that should be compared.
const SHORTEST_SECRET = 4;
const SCRUBBED_TAGS = /^\$(array|map|set|url|query|utf8|boxed)$/;
export const WELL_KNOWN_NAME =
  /(authorization|cookies?|passw(or)?d|passphrase|token|secret|(api|secret|access|private)[-_ ]?key)$/i;

export class Redaction {
  /** Each text that this run has redacted, however short, in every spelling. */
  readonly redacted = new Set<string>([REDACTED]);
  /** The kinds of content in which a redacted secret had to stay. */
  readonly leftIn = new Set<string>();
  /** The paths of secrets that the code had on its own, and that only a collaborator's answer showed to be secret. */
  private readonly uncheckable = new Map<string, Path>();
  /** The templates of the secrets that are cut out of other texts, each with the marker that takes its place. */
  private readonly secrets = new Map<string, 'redacted' | 'unchecked'>();
  private readonly suspects = new Map<string, { name: string; path: Path }>();
  private readonly textsOfCode = new Set<string>();
  private readonly names: Set<string>;

  /** Version 1 of the format redacted properties alone. */
  constructor(
    private readonly rule: Redact = [],
    private readonly markers: FolderMarkers,
    private readonly isVersion1: boolean,
  ) {
    this.names = new Set(typeof rule === 'function' ? [] : rule.map((name) => name.toLowerCase()));
  }

  filter(giver: Giver): SecretFilter {
    return {
      hide: (value, path) => {
        const hasLabel = !this.isVersion1 && path.label !== undefined && (!isObject(value) || Array.isArray(value));
        const names = [String(path.key), ...(hasLabel ? [path.label as string] : [])];
        if (!names.some((name) => this.isSecret(name, value, path, giver))) return undefined;
        // A list of texts, such as `set-cookie`, stays a list, so that a replay can go through it.
        const isList =
          giver === 'collaborator' &&
          !this.isVersion1 &&
          Array.isArray(value) &&
          value.every((item) => typeof item === 'string');
        return node(isList ? { $array: value.map(() => node({ $redacted: true })) } : { $redacted: true });
      },
      conceal: (text, path) => {
        if (this.isVersion1) return text;
        if (giver === 'code') this.textsOfCode.add(text);
        return rewriteFields(text, (name, value) =>
          this.isSecret(name, value, path.to(name), giver) ? REDACTED : undefined,
        );
      },
    };
  }

  /** For each well-known name of a secret, such as `password`, whose value is written in clear: its first path. */
  exposed(): Map<string, Path> {
    const isInClear = (text: string): boolean => !text.includes(REDACTED) && this.scrubTemplate(text) === text;
    const found = [...this.suspects].filter(([text]) => isInClear(text));
    return new Map(found.reverse().map(([, { name, path }]) => [name, path]));
  }

  /** The paths of the secrets for which a replay accepts any text. */
  unchecked(): Path[] {
    return [...new Set(this.uncheckable.values())];
  }

  /** A copy of `tree` without the texts that were hidden elsewhere. */
  scrub(tree: Value): Value {
    if (this.secrets.size === 0) return tree;
    if (isText(tree)) return fromTemplate(this.scrubTemplate(templateOf(tree)));
    if (Array.isArray(tree)) return tree.map((item) => this.scrub(item));
    if (!isNode(tree)) return tree;
    if ('$base64' in tree) this.noteIfSecret(Buffer.from((tree.$base64 as string[]).join(''), 'base64'), 'binary data');
    if ('$regexp' in tree) this.noteIfSecret((tree.$regexp as string[])[0], 'a regular expression');
    const copy = node();
    for (const [key, item] of Object.entries(tree)) {
      copy[this.scrubKey(key)] = isTag(key) && !SCRUBBED_TAGS.test(key) ? item : this.scrub(item);
    }
    return copy;
  }

  /** For content that no secret can be cut out of. `what` describes it for the notice. */
  noteIfSecret(content: string | Buffer, what: string): void {
    if ([...this.secrets.keys()].some((secret) => content.includes(secret))) this.leftIn.add(what);
  }

  private isSecret(name: string, value: unknown, path: Path, giver: Giver): boolean {
    const { rule } = this;
    const isPicked =
      typeof rule === 'function'
        ? value !== undefined && asUser(() => rule(name, value, String(path)))
        : this.names.has(name.toLowerCase());
    if (isPicked) this.remember(value, path, giver);
    else if (WELL_KNOWN_NAME.test(name)) {
      const text = Array.isArray(value) ? value[0] : value;
      if (typeof text === 'string' && text !== '' && !this.suspects.has(text)) this.suspects.set(text, { name, path });
    }
    return isPicked && value !== undefined;
  }

  private scrubKey(key: string): string {
    const template = isTag(key) ? undefined : templateOfKey(key);
    const scrubbed = template && this.scrubTemplate(template);
    return scrubbed === template ? key : keyFromTemplate(scrubbed as string);
  }

  private scrubTemplate(template: string): string {
    const found = [...this.secrets].filter(([secret]) => template.includes(secret));
    return found
      .sort(([one], [other]) => other.length - one.length)
      .reduce((rest, [secret, name]) => cutOut(rest, secret).join(marker(name)), template);
  }

  private remember(secret: unknown, path: Path, giver: Giver): void {
    const values = new Set([secret]);
    for (const value of values) {
      if (isObject(value)) {
        const kind = kindOf(value);
        if (kind.tag === '$bytes' && isUtf8(bytesOf(value))) values.add(String(bytesOf(value)));
        if (kind.tag !== '$bytes')
          for (const part of partsOf(value, kind).filter((item) => typeof item !== 'function')) values.add(part);
        continue;
      }
      const text = String(value);
      const spellings = spellingsOf(text);
      for (const form of spellings) this.redacted.add(form);
      if (typeof value !== 'string' || text.length < SHORTEST_SECRET || text.includes(REDACTED)) continue;
      if (!this.isVersion1) values.add(credentialIn(text) ?? text);
      if (giver === 'code') this.uncheckable.delete(text);
      // A replay redacts nothing of an answer, so it could not tell the code's own copy from any other text.
      else if (!this.secrets.has(this.markers.template(text)) && this.codeHasUsed(spellings))
        this.uncheckable.set(text, path);
      for (const form of spellings)
        this.secrets.set(this.markers.template(form), this.uncheckable.has(text) ? 'unchecked' : 'redacted');
    }
  }

  private codeHasUsed(spellings: string[]): boolean {
    return [...this.textsOfCode].some((text) => spellings.some((form) => text.includes(form)));
  }
}

/** The part of a header that is secret on its own: `abc` in `Bearer abc`, or in `session=abc; Path=/`. */
function credentialIn(header: string): string | undefined {
  return /^(?:(?:Bearer|Basic|Token) |[\w.-]+=(?=[^;\s]{8}))([^;\s]+)(?:;|$)/i.exec(header)?.[1];
}

/** As it is, as it stands in JSON, in a URL, in a form and in Base64, and as it reads if it came from one of the last two. */
function spellingsOf(text: string): string[] {
  const inForm = String(new URLSearchParams({ s: text })).slice('s='.length);
  const fromForm = (query: string): string => new URLSearchParams(`s=${query}`).get('s') as string;
  const decoded = /%[\dA-F]{2}/i.test(text) && !text.includes('&') ? [fromForm(text)] : [];
  const base64 = text.length < 2 * SHORTEST_SECRET ? [] : [Buffer.from(text).toString('base64')];
  return [...base64, text, JSON.stringify(text).slice(1, -1), inForm, encodeURIComponent(fromForm(inForm)), ...decoded];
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
