// The folders of src/, lowest first. A folder imports only from lower rows.
const LAYERS = [
  ['base'],
  ['errors'],
  ['scope'],
  ['replace'],
  ['matchers'],
  ['calls'],
  ['mocks'],
  ['stubbing'],
  ['verify', 'modules', 'seal'],
  ['agent'],
  ['intercept', 'characterize'],
  ['transcript'],
  ['runners', 'compat', 'time', 'cli'],
  ['index.ts'],
  ['entries'],
];

const inAny = (folders) => `^src/(${folders.join('|')})(/|$)`;

// These subfolders build on the files of their parent. Every other subfolder is something that its parent builds on.
const ABOVE_PARENT = '^src/(agent/(hosts|settings)|(cli|runners|verify)/[^/]+)/[^/]+$';

module.exports = {
  forbidden: [
    ...LAYERS.map((row, index) => ({
      name: 'imports-only-from-lower-layers',
      severity: 'error',
      from: { path: inAny(row) },
      to: { path: inAny(LAYERS.slice(index).flat()), pathNot: '^src/$1(/|$)' },
    })),
    {
      name: 'every-folder-has-a-layer',
      severity: 'error',
      from: { path: '^src/', pathNot: inAny(LAYERS.flat()) },
      to: {},
    },
    {
      name: 'no-import-of-a-subfolder-that-builds-on-this-folder',
      severity: 'error',
      from: { path: '^(src/[^/]+)/[^/]+$' },
      to: { path: ABOVE_PARENT, pathNot: '^(?!$1/)' },
    },
    {
      name: 'no-import-of-a-parent-that-builds-on-this-folder',
      severity: 'error',
      from: { path: '^(src/.+)/[^/]+/[^/]+$', pathNot: ABOVE_PARENT },
      to: { path: '^$1/[^/]+$' },
    },
    { name: 'no-two-folders-import-each-other', severity: 'error', scope: 'folder', from: {}, to: { circular: true } },
  ],
  options: { includeOnly: '^src/', tsPreCompilationDeps: true },
};
