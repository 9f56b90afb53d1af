import { workload } from '../data/workloads.js';
import { snapshotBytes } from '../lib/files.js';
import { lookupPeers, raceLookups } from '../lib/lookup-race.js';
import { latency } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { number, units } from '../report/format.js';

export default async function lookups(report, { withPeers }) {
  for (const name of ['grid-487k', 'grid-2m']) {
    const { count, rows, jobs } = workload(name);
    const size = `${number(count)} prices`;
    const book = await open(snapshotBytes(name));
    const peers = withPeers ? await lookupPeers([...rows()]) : {};

    const figures = raceLookups(book, jobs.lookups, peers);
    const chart = name === 'grid-2m' ? `3,000 look-ups, ${size}` : '3,000 look-ups';
    report.compare('3,000 look-ups', size, figures, { chart });
    report.faster(`3,000 look-ups, ${size}`, figures, 2);
    if (name === 'grid-2m') report.atMost(`3,000 look-ups, ${size}`, figures.Ratebook, 10);

    const { 'scan of one offering': scan, ...indexed } = peers;
    const finders = { Ratebook: { find: (facts) => jobs.find.run(book, facts) }, ...indexed };
    const medians = {};
    for (const [contender, { find }] of Object.entries(finders)) {
      const { perSecond, p50, p99 } = latency(find, jobs.find.request, 30_000);
      medians[contender] = p50;
      const cells = { 'calls a second': number(perSecond), p50: units.ms(p50), p99: units.ms(p99) };
      report.row('Single look-ups', { case: size, contender, ...cells });
      if (contender === 'Ratebook') report.atLeast(`single \`find\` calls, ${size}`, perSecond, 2000, 'rate');
    }
    report.note(`Single look-ups, p50: ${size}`, medians);
  }
}
