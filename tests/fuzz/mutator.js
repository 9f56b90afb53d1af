// A seeded mutator of text and JSON that takes libFuzzer's command line. It has no coverage to steer by, so it
// keeps the inputs whose outcome is of a new kind.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

// biome-ignore format: a list of fragments
const fragments = [
  ...'0123456789-+.,:;|!<>=*eETZ "[]{}\\\n\t\0', '..', '>=', '00', '24:00', '59', '60', '0000', '9999', '12-31', '02-29',
  '000000000000', '999999999999999', 'e-13', 'e18', '+14:00', '-23:59', 'sun', 'Inf', '–', '\u0301', '\ud83d', '😀',
];
// biome-ignore format: a list of values
const oddValues = [
  null, true, false, 0, -1, 2, 0.1, 2 ** 53, 1e21, 1e-13, '', '*', '1', '2', 'a', '__proto__', 'constructor',
  '9223372036854775807', '0.000000000001', '2027-03-28T02:30', '2027-03-31', [], {}, [[]], { in: [] }, { gt: 5, lt: 5 },
];
const mostKept = 300;

function mutatorOf(seed, editors) {
  let state = seed;
  const below = (end) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * end);
  };
  const pick = (items) => items[below(items.length)];

  function editText(text, other) {
    const at = below(text.length + 1);
    const from = below(other.length);
    const inserted = pick(['', pick(fragments), pick(fragments), other.slice(from, from + below(12))]);
    return text.slice(0, at) + inserted + text.slice(at + pick([0, 0, 1, 1, inserted.length, below(8)]));
  }

  function editJson(text, other) {
    const root = [JSON.parse(text)];
    const placesIn = (node) =>
      typeof node === 'object' && node !== null
        ? Object.keys(node).flatMap((key) => [[node, key], ...placesIn(node[key])])
        : [];
    const [parent, key] = pick(placesIn(root));
    const [donor, donorKey] = pick(placesIn([JSON.parse(other)]));
    pick([
      () => delete parent[key],
      () => Reflect.set(parent, key, pick(oddValues)),
      () => Reflect.set(parent, key, editText(JSON.stringify(parent[key]).replaceAll('"', ''), other)),
      () => Reflect.set(parent, key, donor[donorKey]),
      () => Reflect.set(parent, Array.isArray(parent) ? parent.length : donorKey, donor[donorKey]),
    ])();
    return JSON.stringify(root[0] ?? null);
  }

  /** The first character of an input is its kind, and stays. */
  return (byKind) => {
    const inputs = pick([...byKind.values()]);
    const input = pick(inputs);
    let text = input.slice(1);
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const other = pick(inputs).slice(1);
      const general = isJson(text) && isJson(other) && below(8) > 0 ? editJson : editText;
      const own = editors[input[0]];
      text = own && below(8) > 0 ? own(text, other, { below, pick }) : general(text, other);
    }
    return input[0] + text;
  };
}

function isJson(text) {
  try {
    return /^[[{]/.test(text) && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

/**
 * Runs `tryInput` on the `seeds` and on each file in the folders named on the command line, then on mutations of
 * them. `editors` has, for a kind of input, an edit that knows its form.
 */
export async function runFuzzer(tryInput, { seeds = [], editors = {} } = {}) {
  const args = process.argv.slice(2);
  const flag = (name) => args.find((arg) => arg.startsWith(`-${name}=`))?.slice(name.length + 2);
  const seed = Number(flag('seed') ?? Date.now() % 2 ** 32);
  const end = Date.now() + 1000 * Number(flag('max_total_time') ?? Infinity);
  const [mostRuns, maxLength] = [flag('runs'), flag('max_len')].map((value) => Number(value ?? Infinity));
  const byKind = new Map();
  const outcomes = new Set();

  async function attempt(input, isSeed) {
    const outcome = await tryInput(input).catch((error) => {
      writeFileSync(`${flag('artifact_prefix') ?? ''}crash`, input);
      console.error(`With seed ${seed}, this input failed: ${JSON.stringify(input)}`);
      throw error;
    });
    if (!isSeed && (outcomes.has(outcome) || input.length > maxLength)) return;
    if (outcomes.size > 100_000) outcomes.clear();
    outcomes.add(outcome);
    const kept = byKind.get(input[0]) ?? [];
    byKind.set(input[0], kept);
    // The older half stays, so that inputs near the seeds are never crowded out.
    if (kept.push(input) > mostKept) kept.splice(mostKept / 2, 1);
  }

  for (const input of seeds) await attempt(input, true);
  for (const folder of args.filter((arg) => !arg.startsWith('-'))) {
    for (const name of readdirSync(folder).sort())
      await attempt(readFileSync(join(folder, name), 'utf8'), true);
  }
  const mutate = mutatorOf(seed, editors);
  let runs = 0;
  for (; runs < mostRuns && Date.now() < end; runs++) await attempt(mutate(byKind), false);
  console.error(`Done ${runs} runs with seed ${seed}.`);
}
