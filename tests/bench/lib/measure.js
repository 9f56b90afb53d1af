// Timing. It imports nothing from Node, so that a page measures the same way.
import { seeded, times } from '../data/random.js';

export function percentile(samples, share) {
  return Float64Array.from(samples).sort()[Math.min(samples.length - 1, Math.floor(share * samples.length))];
}

export const median = (samples) => percentile(samples, 0.5);

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** The data as a server gets it: new objects, and strings that no one has hashed yet. */
export const parsed = (data) => JSON.parse(JSON.stringify(data));

/** Throws, showing the first difference, unless two answers have the same JSON. */
export function expectSame(what, actual, expected) {
  const [left, right] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (left === right) return;
  let at = 0;
  while (left[at] === right[at]) at++;
  const around = (text) => text.slice(Math.max(0, at - 120), at + 120);
  throw new Error(`Different answers from ${what}:\n  ${around(left)}\n  ${around(right)}`);
}

/** Ratebook as a contender. `read` turns its answer into the form that the peers give, outside the timing. */
export const contender = (book, job, read) => ({ run: (request) => job.run(book, request), read });

function timeRound({ run }, json) {
  const requests = JSON.parse(json);
  const start = performance.now();
  const answers = requests.map((request) => run(request));
  return { ms: performance.now() - start, answers };
}

function warmUp(runner, nextRound) {
  for (let round = 0, spent = 0; round < 200 && spent < 2000; round++) {
    spent += timeRound(runner, nextRound()).ms;
  }
}

const leastRounds = 5;
const patienceMs = 3000;

/**
 * The median milliseconds a request for each contender, which is `{ run(request), read?(answer) }`.
 * Every round has new requests, which all contenders get in turn and must answer alike, unless `alike` is
 * false. The first turn rotates. A slow contender stops early, once it has had `leastRounds` and used `patienceMs`.
 */
export function race({ request, batch = 1 }, contenders, { rounds = 31, alike = true } = {}) {
  const roundsFrom = (below) => () => JSON.stringify(times(batch, () => request(below)));
  const runners = Object.entries(contenders).map(([name, runner]) => ({
    name,
    ...runner,
    samples: [],
    spent: 0,
  }));
  for (const runner of runners) warmUp(runner, roundsFrom(seeded(-100)));

  const nextRound = roundsFrom(seeded(-101));
  for (let round = 0; round < rounds; round++) {
    const json = nextRound();
    const active = runners.filter(({ spent }) => round < leastRounds || spent < patienceMs);
    const turns = active.map((_, turn) => active[(turn + round) % active.length]);
    const results = turns.map((runner) => timeRound(runner, json));
    const answers = turns.map((runner, turn) => {
      runner.samples.push(results[turn].ms / batch);
      runner.spent += results[turn].ms;
      return results[turn].answers.map((answer) => (runner.read ? runner.read(answer) : answer));
    });
    for (let turn = 1; alike && turn < turns.length; turn++) {
      expectSame(`${turns[0].name} and ${turns[turn].name}`, answers[0], answers[turn]);
    }
  }
  return Object.fromEntries(runners.map(({ name, samples }) => [name, median(samples)]));
}

/** Times each call by itself, after as many to warm up. The rate includes the cost of the timer. */
export function latency(run, request, calls) {
  const below = seeded(-102);
  const samples = new Float64Array(calls);
  let elapsed;
  for (let pass = 0; pass < 2; pass++) {
    const requests = parsed(times(calls, () => request(below)));
    const begun = performance.now();
    for (let call = 0; call < calls; call++) {
      const start = performance.now();
      run(requests[call]);
      samples[call] = performance.now() - start;
    }
    elapsed = performance.now() - begun;
  }
  return { perSecond: (1000 * calls) / elapsed, p50: median(samples), p99: percentile(samples, 0.99) };
}
