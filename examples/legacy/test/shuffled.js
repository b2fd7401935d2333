// Mocha has no shuffling of its own, so the spec brings it, and all four runners get the same order from one seed.
const it = globalThis.it ?? require('node:test').it;

let state = Number(process.env.SEED ?? 1 + (Date.now() % 1_000_000));
const seed = state;

function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state;
}

/** Declares the tests, given by title, in a random order. Run with SEED=n to get an order again. */
exports.inAnyOrder = (tests) => {
  const drawn = Object.entries(tests).map(([title, test]) => ({ title, test, place: random() }));
  for (const { title, test } of drawn.sort((a, b) => a.place - b.place)) it(`${title} (SEED=${seed})`, test);
};
