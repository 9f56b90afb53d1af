import assert from 'node:assert/strict';

/** Counts what random draws reach, so that a test cannot pass by never meeting a feature. */
export function createTally() {
  const counts = new Map();
  const countOf = (feature) => counts.get(feature) ?? 0;
  // One seed alone is not meant to reach everything.
  const isOneSeed = Boolean(process.env.RATEBOOK_SEED);
  return {
    note: (feature) => void counts.set(feature, countOf(feature) + 1),
    assertReached: (features) =>
      isOneSeed ||
      assert.deepEqual(
        features.filter((feature) => !counts.has(feature)),
        [],
      ),
    assertMostly: (usual, other) =>
      isOneSeed ||
      assert.ok(
        countOf(usual) > 2 * countOf(other),
        `${countOf(usual)} of ${usual}, ${countOf(other)} of ${other}`,
      ),
  };
}
