// What is timed in each host. Node imports it, and so does a page.
import { seeded } from '../data/random.js';
import { workload } from '../data/workloads.js';
import { joinedKeyMap } from '../peers/plain-lookups.js';
import { roaringLookups } from '../peers/roaring.js';
import { pricesOf } from './answers.js';
import { contender, race } from './measure.js';

/** The time of `open` and of each job, and one answer of each job to compare between hosts. */
export async function timeJobs(open, bytes, name, keys) {
  const start = performance.now();
  const book = await open(bytes);
  const times = { '`open`, once': performance.now() - start };
  const answers = keys.map((key) => {
    const job = workload(name).jobs[key];
    times[job.title] = race(job, { Ratebook: contender(book, job) }).Ratebook;
    return job.run(book, job.request(seeded(1)));
  });
  book.dispose();
  return { times, answers };
}

export async function timeLookups(open, bytes, name, roaring) {
  const { rows, jobs } = workload(name);
  const [book, all] = [await open(bytes), [...rows()]];
  await roaring.roaringLibraryInitialize();
  const looped = ({ find }) => ({ run: (list) => list.map(find) });
  return race(jobs.lookups, {
    Ratebook: contender(book, jobs.lookups, pricesOf),
    'roaring-wasm by hand': looped(roaringLookups(roaring, all)),
    'Map on a joined key': looped(joinedKeyMap(all)),
  });
}
