// What paired.js compares. A trial is `{ name, start(checkout) }`, and may set a `unit`, a fixed
// number of `rounds`, the `batch` of requests in a round, and the feature that it `needs`.
// `start` gives `{ round(seed), stop() }`, and a round gives `{ figure, answer }`.
import { changeSome } from '../data/changes.js';
import { firstCalls, warmJobs } from '../data/paired-jobs.js';
import { seeded, times } from '../data/random.js';
import { workload } from '../data/workloads.js';
import { digest, entryOf, timed } from './checkout.js';
import { firstCallOf, snapshotPath } from './files.js';
import { parsed } from './measure.js';

/** A trial whose rounds share a book. */
const onBook = (data, prepare, round) => async (checkout) => {
  const { open } = await entryOf(checkout, 'index');
  const book = await open(snapshotPath(data, checkout));
  prepare?.(book);
  return { round: (seed) => round(book, seed, checkout), stop: () => book.dispose() };
};

const warm = ({ name, data, prepare, batch = 1, request, run }) => ({
  name,
  batch,
  needs: workload(data).needs,
  start: onBook(data, prepare, async (book, seed) => {
    const below = seeded(seed);
    const requests = parsed(times(batch, () => request(below)));
    const { ms, answer } = await timed(() => requests.map((one) => run(book, one)));
    return { figure: ms / batch, answer };
  }),
});

const inNewProcess = (name, data, job, part) => ({
  name,
  needs: workload(data).needs,
  // The large books are slow to open.
  rounds: data === 'grid-487k' ? 10 : 4,
  start: (checkout) => ({
    round(seed) {
      const { ms, answer } = firstCallOf(checkout, data, job, seed)[part];
      return { figure: ms, answer };
    },
  }),
});

const opening = (data) => ({
  name: `${data} open`,
  rounds: 20,
  async start(checkout) {
    const { open } = await entryOf(checkout, 'index');
    const path = snapshotPath(data, checkout);
    return {
      async round() {
        const { ms, answer: book } = await timed(() => open(path));
        const answer = book.prices.count();
        book.dispose();
        return { figure: ms, answer };
      },
    };
  },
});

const memory = (data) => ({
  name: `${data} memory after use`,
  needs: workload(data).needs,
  unit: 'MB',
  rounds: 2,
  start: onBook(data, undefined, (book) => {
    const below = seeded(2);
    for (const job of firstCalls[data].map((key) => workload(data).jobs[key])) {
      for (let round = 0; round < 10; round++) job.run(book, job.request(below));
    }
    return { figure: book.info.memoryBytes };
  }),
});

/** Two checkouts may write different formats, so the answer is what the snapshot holds, not its bytes. */
async function timedSnapshot(checkout, make) {
  const { ms, answer: bytes } = await timed(make);
  const { open } = await entryOf(checkout, 'index');
  const book = await open(bytes, { recordLimit: Number.POSITIVE_INFINITY });
  const rows = book.prices.list({ limit: book.prices.count() });
  book.dispose();
  return { figure: ms, answer: digest(JSON.stringify(rows)) };
}

const saving = (data) => ({
  name: `${data} save after writes`,
  rounds: 6,
  start: onBook(
    data,
    (book) => changeSome(book, workload(data)),
    (book, _, checkout) => timedSnapshot(checkout, () => book.save()),
  ),
});

const building = (data) => ({
  name: `${data} build`,
  rounds: 6,
  async start(checkout) {
    const { build } = await entryOf(checkout, 'build');
    const { rows, buildOptions } = workload(data);
    const source = [...rows()];
    return { round: () => timedSnapshot(checkout, () => build(buildOptions(source))) };
  },
});

export const trials = [
  ...warmJobs.map(warm),
  ...Object.entries(firstCalls).flatMap(([data, jobs]) => [
    memory(data),
    ...jobs.map((job) => inNewProcess(`${data} first ${job}`, data, job, 'call')),
  ]),
  opening('grid-20k'),
  opening('grid-487k'),
  inNewProcess('grid-487k first open', 'grid-487k', 'find', 'opening'),
  saving('grid-200k'),
  building('grid-200k'),
];
