// Prints what Mermaid's own parser makes of each diagram: its participants and its messages, as a reader would see them.
import { readFileSync } from 'node:fs';
import { JSDOM } from 'jsdom';

const { window } = new JSDOM('');
Object.assign(globalThis, { window, document: window.document });
const { default: mermaid } = await import('mermaid');

// Until it draws them, Mermaid keeps character references in this form.
const shown = (text) => text.replace(/ﬂ°°(\d+)¶ß/g, (_reference, code) => String.fromCodePoint(code));

const diagrams = [];
for (const file of process.argv.slice(2)) {
  const text = readFileSync(file, 'utf8');
  await mermaid.parse(text);
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  diagrams.push({
    participants: [...db.getActors().values()].map(({ description }) => shown(description)),
    messages: db.getMessages().map(({ message }) => shown(message)),
  });
}
console.log(JSON.stringify(diagrams));
