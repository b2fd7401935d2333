let used = false;

/** Marks an attempt in which code of our own does a part of the library's job. */
export const byHand =
  (attempt) =>
  (...args) => {
    used = true;
    return attempt(...args);
  };

/** For a step that only shows a feature to have worked, and is no part of it. */
export function asEvidence(step) {
  const before = used;
  step();
  used = before;
}

export const wasByHand = () => used;
