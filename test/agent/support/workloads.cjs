const { readdirSync, readFileSync } = require('node:fs');
const { join, resolve } = require('node:path');

const ROOT = resolve(__dirname, '../../..');
const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const lock = JSON.parse(read('package-lock.json'));
const markdown = ['chai', 'lodash', 'markdown-it', 'yaml']
  .map((name) => read(`node_modules/${name}/README.md`))
  .join('\n');

/** Real work for real packages. Each takes the package's exports and gives all that it produced, as text. */
exports.workloads = {
  typescript(ts) {
    const folder = join(ROOT, 'src/agent/transform');
    const files = readdirSync(folder)
      .filter((name) => name.endsWith('.ts'))
      .map((name) => join(folder, name));
    // The target is too old for these files, so that there are diagnostics to compare as well.
    const program = ts.createProgram(files, {
      target: ts.ScriptTarget.ES2015,
      module: ts.ModuleKind.CommonJS,
      strict: true,
      declaration: true,
      skipLibCheck: true,
      types: [],
    });
    const output = ts
      .getPreEmitDiagnostics(program)
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
    program.emit(undefined, (_name, text) => output.push(text));
    return output.join('\n');
  },

  lodash(_) {
    const packages = _.map(_.cloneDeep(lock.packages), (entry, path) => ({
      ...entry,
      name: _.camelCase(path),
    }));
    const line = _.template('<%- name %>@<%= version %>');
    return JSON.stringify([
      _.chain(packages)
        .filter('version')
        .groupBy('license')
        .mapValues((group) => _.sortBy(group, 'name').map(line))
        .value(),
      _.merge({}, ..._.map(packages, 'dependencies')),
      _.countBy(_.words(markdown), _.flow(_.deburr, _.toLower)),
      _.isEqual(lock, _.cloneDeep(lock)),
    ]);
  },

  'markdown-it': (MarkdownIt) => new MarkdownIt({ html: true, linkify: true, typographer: true }).render(markdown),

  yaml(YAML) {
    const text = YAML.stringify(lock);
    return text + JSON.stringify(YAML.parse(text));
  },
};
