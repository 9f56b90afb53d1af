import { test } from 'node:test';

/** A seeded source of choices: the same seed gives the same sequence everywhere. */
export function createRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    const once = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return ((twice ^ (twice >>> 16)) >>> 0) / 2 ** 32;
  };
  /** Both ends are included. */
  const int = (low, high) => low + Math.floor(next() * (high - low + 1));
  const pick = (items) => items[int(0, items.length - 1)];
  const shuffle = (items) =>
    items
      .map((item) => [next(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  return {
    int,
    pick,
    shuffle,
    chance: (probability) => next() < probability,
    /** Between `least` and `most` different items, in a random order. */
    some: (items, least, most) => shuffle(items).slice(0, int(least, most)),
  };
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/**
 * A test that runs `body(random, seed)` for the seeds 0 to `count` - 1.
 * RATEBOOK_SEEDS=20 runs 20 times as many; RATEBOOK_SEED=7 runs that seed alone.
 */
export function seededTest(name, count, body) {
  const { RATEBOOK_SEED: only, RATEBOOK_SEEDS: factor = 1 } = process.env;
  const seeds = only ? [Number(only)] : times(Math.ceil(count * Number(factor)), (seed) => seed);
  test(name, async () => {
    for (const seed of seeds) {
      try {
        await body(createRandom(seed), seed);
      } catch (cause) {
        throw new Error(`Repeat this failure with RATEBOOK_SEED=${seed}`, { cause });
      }
    }
  });
}

/** Runs `check`, and names its input if it fails. */
export function given(input, check) {
  try {
    return check();
  } catch (cause) {
    throw new Error(`Given ${JSON.stringify(input)}`, { cause });
  }
}
