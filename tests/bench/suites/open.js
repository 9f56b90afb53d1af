import { seeded, times } from '../data/random.js';
import { workload } from '../data/workloads.js';
import { firstCall, inFreshProcess, snapshotBytes, snapshotPath } from '../lib/files.js';
import { expectSame, mapValues, median } from '../lib/measure.js';
import { peerFiles } from '../lib/peer-files.js';
import { open } from '../lib/ratebook.js';
import { number, units } from '../report/format.js';

/** For each contender, the median time to its first answer and the memory that it then holds a price. */
function firstAnswers({ count, rowAt }, files) {
  const below = seeded(1);
  const rounds = times(5, () => {
    const { id, amount, currency, ...facts } = rowAt(below(count));
    return mapValues(files, (path, name) => {
      const result = inFreshProcess('first-answer.js', [name, path, JSON.stringify(facts)], ['--expose-gc']);
      expectSame(`${name} and the catalogue`, result.price, { id, amount, currency });
      return result;
    });
  });
  const medians = (figureOf) =>
    mapValues(files, (_, name) => median(rounds.map((round) => figureOf(round[name]))));
  return { time: medians(({ ms }) => ms), memory: medians(({ bytes }) => bytes / count) };
}

/** Some indexes are built on first use, and WebAssembly memory never shrinks. */
async function memoryAfterUse({ name, count, jobs }) {
  const book = await open(snapshotBytes(name));
  const below = seeded(2);
  for (const key of ['lookups', 'search', 'facets', 'options']) {
    for (let round = 0; round < 40; round++) jobs[key].run(book, jobs[key].request(below));
  }
  return book.info.memoryBytes / count;
}

export default async function opening(report, { withPeers }) {
  for (const name of ['grid-487k', 'grid-2m']) {
    const catalogue = workload(name);
    const size = `${number(catalogue.count)} prices`;
    const isMain = name === 'grid-487k';
    const files = { Ratebook: snapshotPath(name) };
    if (withPeers && isMain) {
      const { json, sqlite } = await peerFiles(name);
      Object.assign(files, { 'JSON.parse + Map': json, 'sql.js': sqlite });
    }
    const { time, memory } = firstAnswers(catalogue, files);
    const used = await memoryAfterUse(catalogue);
    const charted = (caption, label, figures, unit) =>
      report.compare(caption, label, figures, { unit, chart: caption });
    charted('Bytes in memory to first answer', size, time, 'ms');
    charted('Memory a price', `${size}, opened`, memory, 'bytes');
    charted('Memory a price', `${size}, after 40 rounds of each job`, { Ratebook: used }, 'bytes');

    const { 'sql.js': sqlite, ...againstJson } = time;
    report.faster(`bytes in memory to first answer, ${size}`, againstJson, 20);
    report.atMost(`memory a price, ${size} opened`, memory.Ratebook, isMain ? 50 : 100, 'bytes');
  }

  const { jobs } = workload('grid-487k');
  for (const key of ['find', 'lookups', 'search', 'facets', 'options']) {
    report.row('The first call after `open`', {
      job: jobs[key].title,
      '487,200 prices': units.ms(firstCall('grid-487k', key)),
      '1,997,520 prices': units.ms(firstCall('grid-2m', key)),
    });
  }
}
