// Recordings whose generated tests and diagrams are checked, here and against the packed package.
import { values } from './version-1';

export const HOSTILE = [
  '"); throw new Error("escaped"); ("',
  '`${process.exit(1)}` */ // \\',
  'a\nb\r\u2028\u2029end',
  '<b>x</b>; %%{init: {}}%% #35; $$x$$ wrap:',
  'participant x\nNote over x: y',
  'style a:#b;',
  '@{ "type": "actor" }',
  '__proto__',
  'class',
  'mock',
  'Date',
  '1st',
  '',
];

type Scene = { world: () => any; work: (collaborators: any) => unknown };

function tangle() {
  const value: any = { list: [], map: new Map(), set: new Set() };
  value.list.push(value.list, value);
  value.map.set(1, value.map);
  value.set.add(value.set);
  return value;
}

export const SCENES: Record<string, Scene> = {
  [HOSTILE.join()]: {
    world: () => Object.fromEntries(HOSTILE.map((name) => [name, { [`${name}!`]: (text) => ({ [text]: text }) }])),
    work: (collaborators) =>
      Object.entries<any>(collaborators).map(([name, each]) => each[`${name}!`](name, new Error(name))),
  },
  'every value, in both directions': {
    world: () => ({ echo: { send: () => [values(), tangle(), new Date(NaN), new AggregateError([])], log: () => 0 } }),
    work: ({ echo }) => {
      const odd = [
        Symbol('one'),
        { [Symbol('key')]: 1, a: 1 },
        new (class Point {
          x = 1;
        })(),
        new Date(NaN),
        Promise.resolve(1),
      ];
      const all = [...Object.values(values()).flatMap((value) => [value, ...Object.values(value)]), tangle(), ...odd];
      echo.send();
      return all.length + echo.log(...all.slice(0, 2)) + all.map((value) => echo.log(value)).length;
    },
  },
  'the clock': {
    world: () => ({ Date, random: Math.random }),
    work: () => [new Date(), Date.now(), Math.random(), Math.random()].length,
  },
  edits: {
    world: () => ({ db: { options: { retries: 1 }, user: () => ({ tags: [], save() {} }) } }),
    work: ({ db }) => {
      db.options.retries = 2;
      db.level = 3;
      const user = db.user();
      user.tags.push('new');
      return user.save() ?? 0;
    },
  },
  'no call': { world: () => ({ config: { port: 80 } }), work: ({ config }) => config.port },
  'no collaborator': { world: () => ({}), work: () => 1 },
};
