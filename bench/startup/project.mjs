const FAN_OUT = 4;

/** One module of the project, about 2 kB: a service class, helper functions, and imports of up to four others. */
export function moduleText(index, total, type) {
  const children = Array.from({ length: FAN_OUT }, (_, nth) => index * FAN_OUT + nth + 1).filter(
    (child) => child < total,
  );
  const load = (names, from) =>
    type === 'module'
      ? `import { ${names} } from '${from}';`
      : `const { ${names.replace(' as', ':')} } = require('${from}');`;
  const methods = ['find', 'list', 'save', 'remove', 'archive'].map(
    (verb) => `
  /** Checks the request, then hands it to the store. */
  async ${verb}(request, options = {}) {
    const key = keyOf(request.id, '${verb}');
    if (!isValid(request)) throw new RangeError(\`cannot ${verb} \${key}\`);
    const rows = await this.store.${verb}(key, { ...options, at: this.clock.now() });
    return rows.filter((row) => row.owner === request.owner);
  }`,
  );
  return `${load('join', 'node:path')}
${children.map((child) => load(`count as count${child}`, `./m${child}.js`)).join('\n')}

function keyOf(id, verb) {
  return join('service${index}', verb, String(id));
}

function isValid(request) {
  return typeof request.id === 'number' && request.owner !== undefined;
}

class Service${index} {
  constructor(store, clock) {
    this.store = store;
    this.clock = clock;
  }
${methods.join('\n')}
}

function count() {
  return ${[1, ...children.map((child) => `count${child}()`)].join(' + ')};
}

${type === 'module' ? 'export' : 'module.exports ='} { count, Service${index} };
`;
}
