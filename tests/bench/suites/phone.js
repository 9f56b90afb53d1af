import { needTools } from '../../../scripts/lib/system.js';
import { launchChromium } from '../../support/browser.js';
import { seeded, times } from '../data/random.js';
import { expectSame, mapValues, median } from '../lib/measure.js';
import { startHost } from '../phone/host.js';
import { phoneJobs } from '../phone/jobs.js';
import { visitByPhone } from '../phone/profile.js';
import { units } from '../report/format.js';

const rounds = 7;
/** How many rounds each contender plays. A whole download takes up to a minute, and the network sets its time. */
const peerRounds = { 'whole snapshot': 1, 'one JSON file': 1, 'sql.js': 1, 'JSON split by hand': rounds };

/** Each contender's visits. Every round has a new request, which all must answer alike. */
async function visitsOf(browser, name, withPeers) {
  const contenders = { Ratebook: rounds, ...(withPeers && peerRounds) };
  const visits = mapValues(contenders, () => []);
  const below = seeded(1);
  const host = await startHost(name, withPeers);
  try {
    for (const [round, request] of times(rounds, () => phoneJobs[name].request(below)).entries()) {
      for (const contender of Object.keys(contenders).filter((each) => round < contenders[each])) {
        const visit = await visitByPhone(browser, host, { name, contender, request });
        visits[contender].push(visit);
        expectSame(`Ratebook and ${contender}`, visits.Ratebook[round].answer, visit.answer);
      }
    }
  } finally {
    await host.close();
  }
  return visits;
}

function record(report, name, visits) {
  const { label } = phoneJobs[name];
  const medians = (figure) => mapValues(visits, (all) => median(all.map((visit) => visit[figure])));
  const own = (figure) => visits.Ratebook.map((visit) => visit[figure]);
  const time = medians('ms');
  report.compare('Time to the first answer on a phone', label, time, { chart: `On a phone: ${label}` });
  report.compare('Download before the first answer', label, medians('bytes'), { unit: 'kB' });
  report.row(`The shelf's ${rounds} visits`, {
    case: label,
    fastest: units.ms(Math.min(...own('ms'))),
    slowest: units.ms(Math.max(...own('ms'))),
    'most data, without the code': units.kB(Math.max(...own('dataBytes'))),
  });

  const { 'whole snapshot': snapshot, 'JSON split by hand': byHand, ...againstWholeFiles } = time;
  report.atMost(`on a phone, ${label}`, time.Ratebook, 1000);
  report.faster(`on a phone, ${label}`, againstWholeFiles, 15);
  if (name === 'grid-2m')
    report.atMost(`data before the ${label}`, Math.max(...own('dataBytes')), 230_000, 'kB');
}

export default async function phone(report, { withPeers }) {
  needTools('chromium');
  const browser = await launchChromium();
  try {
    for (const name of Object.keys(phoneJobs)) record(report, name, await visitsOf(browser, name, withPeers));
  } finally {
    await browser.close();
  }
}
