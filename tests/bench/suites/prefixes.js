import { workload } from '../data/workloads.js';
import { firstCall, snapshotBytes } from '../lib/files.js';
import { raceLookups } from '../lib/lookup-race.js';
import { parsed } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';
import { prefixMap } from '../peers/plain-lookups.js';
import { number, units } from '../report/format.js';

export default async function prefixes(report, { withPeers }) {
  const { name, count, rows, jobs } = workload('prefixes');
  const book = await open(snapshotBytes(name));
  const peers = withPeers ? { 'Map tried at each length': prefixMap(parsed(rows())) } : {};
  globalThis.gc();

  const figures = raceLookups(book, jobs.lookups, peers);
  const title = `${jobs.lookups.title}, ${number(count)} telephone prefixes`;
  report.compare('Longest prefix', title, figures, { chart: title });
  report.faster(title, figures, 1);
  report.row('Longest prefix, first call and warm', {
    job: jobs.lookups.title,
    'first call': units.ms(firstCall(name, 'lookups')),
    warm: units.ms(figures.Ratebook),
  });
}
