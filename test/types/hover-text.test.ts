import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import manifest from '../../package.json';

const SOURCE = join(__dirname, '../../src');

/** Each exported function, and each method of an exported interface or object, with the text that an editor shows. */
function publicFunctions(files: string[]): Map<string, string> {
  const program = ts.createProgram(files, { module: ts.ModuleKind.Node20, strict: true, types: [] });
  const checker = program.getTypeChecker();
  const isOurs = (symbol) => symbol.declarations?.some((node) => node.getSourceFile().fileName.startsWith(SOURCE));
  const found = new Map<string, string>();
  const note = (name, symbol) => {
    if (!isOurs(symbol) || checker.getTypeOfSymbol(symbol).getNonNullableType().getCallSignatures().length === 0)
      return false;
    const tags = symbol.getJsDocTags(checker).map((tag) => `@${tag.name}`);
    return found.set(name, [ts.displayPartsToString(symbol.getDocumentationComment(checker)), ...tags].join(' '));
  };
  for (const file of files) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    for (const exported of module ? checker.getExportsOfModule(module) : []) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      if (note(exported.name, symbol) || /Options$|^Settings$|^default$/.test(exported.name)) continue;
      const type =
        symbol.flags & ts.SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
      for (const member of type.getProperties()) note(`${exported.name}.${member.name}`, member);
    }
  }
  return found;
}

describe('the hover text', () => {
  it('of every public function and method says what it does, with an example', () => {
    const entries = Object.keys(manifest.exports).filter((entry) => entry !== '.' && entry !== './package.json');
    const functions = publicFunctions([
      join(SOURCE, 'index.ts'),
      ...entries.map((entry) => join(SOURCE, 'entries', `${entry}.ts`)),
    ]);
    expect(functions.get('verifyAllInOrder')).to.include('in this order');
    const lacking = [...functions].filter(([, text]) => !/^[^@\s][\s\S]*@example/.test(text));
    expect(lacking.map(([name]) => name)).to.eql([]);
  });
});
