// Names in generated code. What comes from a recording never reaches the code but through here or in quotes.
const RESERVED = new Set(
  [
    'arguments async await break case catch class const continue debugger default delete do else enum eval export',
    'extends false finally for function if implements import in instanceof interface let new null package private',
    'protected public return static super switch this throw true try typeof undefined var void while with yield',
    'any anyFunction anyString args callbacks doNothing endsWith exports it mock mockFn objectContaining require self',
    'verifyAllInOrder verifyNoInteractions when',
  ].flatMap((line) => line.split(' ')),
);

/** The globals that generated values are made with. */
export const USED_GLOBALS =
  /^(\w*(Array|Error)|ArrayBuffer|Buffer|DataView|Date|DOMException|Infinity|Map|NaN|Object|Promise|RegExp|Set|Symbol|URL|URLSearchParams|setTimeout)$/;

export function lowerFirst(name: string): string {
  return name.replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase());
}

export class Variables {
  private readonly byName = new Map<string, string>();
  private readonly taken = new Set<string>();

  /** Makes `preferred` into an identifier that is free. */
  declare(name: string, preferred: string): string {
    const words = preferred.match(/[A-Za-z\d_$]+/g) ?? ['double'];
    const camel = words.map((word, index) => (index === 0 ? word : word[0].toUpperCase() + word.slice(1))).join('');
    const base = (/^\d/.test(camel) ? '_' : '') + camel + (RESERVED.has(camel) ? 'Double' : '');
    let variable = base;
    for (let count = 2; this.taken.has(variable); count++) variable = `${base}_${count}`;
    this.taken.add(variable);
    return this.define(name, variable);
  }

  define(name: string, expression: string): string {
    this.byName.set(name, expression);
    return expression;
  }

  get(name: string): string | undefined {
    return this.byName.get(name);
  }
}
