import { mapValues } from '../lib/measure.js';
import { markdownTable, units } from './format.js';

const ratioHeading = 'best peer ÷ Ratebook';

/** The peer with the lowest figure, as `[name, figure]`; undefined when Ratebook ran alone. */
export const bestPeer = ({ Ratebook, ...peers }) => Object.entries(peers).sort((a, b) => a[1] - b[1])[0];

/** What one suite found. It is JSON data. */
export class Report {
  tables = {};
  comparisons = [];
  targets = [];

  /** Adds a row, which maps headings to text, to the table with this caption. */
  row(caption, cells) {
    this.tables[caption] ??= [];
    this.tables[caption].push(cells);
  }

  /** Adds a row of Ratebook's figure and its peers', where less is better. `chart` titles a panel for it. */
  compare(caption, label, figures, { unit = 'ms', chart } = {}) {
    const peer = bestPeer(figures);
    const ratio = peer && { [ratioHeading]: units.times(peer[1] / figures.Ratebook) };
    this.row(caption, { case: label, ...mapValues(figures, units[unit]), ...ratio });
    this.note(`${caption}: ${label}`, figures, { unit, chart });
  }

  /** Records a comparison for the chart and the list of losses, without a row. */
  note(title, figures, { unit = 'ms', chart } = {}) {
    if (bestPeer(figures)) this.comparisons.push({ title, figures, unit, chart });
  }

  atMost(job, figure, limit, unit = 'ms') {
    this.#target(job, units[unit](figure), `at most ${units[unit](limit)}`, figure <= limit);
  }

  atLeast(job, figure, limit, unit) {
    this.#target(job, units[unit](figure), `at least ${units[unit](limit)}`, figure >= limit);
  }

  /** Ratebook should be `factor` times as fast as the fastest of these peers. */
  faster(job, figures, factor) {
    const peer = bestPeer(figures);
    if (!peer) return;
    const ratio = peer[1] / figures.Ratebook;
    const measured = `${units.ms(figures.Ratebook)}, ${units.times(ratio)} as fast as ${peer[0]}`;
    this.#target(job, measured, `at least ${units.times(factor)}`, ratio >= factor);
  }

  #target(job, measured, target, met) {
    this.targets.push({ job, measured, target, result: met ? 'met' : '**missed**' });
  }
}

export function tablesOf({ tables }) {
  const sections = Object.entries(tables).map(([caption, rows]) => {
    const headings = [...new Set(rows.flatMap(Object.keys))];
    headings.sort((a, b) => (a === ratioHeading) - (b === ratioHeading));
    return `**${caption}**\n\n${markdownTable(rows, headings)}`;
  });
  return sections.join('\n\n');
}

/** A row for every comparison that Ratebook lost. */
export const lossesOf = ({ comparisons }) =>
  comparisons.flatMap(({ title, figures, unit }) => {
    const [peer, figure] = bestPeer(figures);
    if (figure >= figures.Ratebook) return [];
    return [{ job: title, peer, 'its figure': units[unit](figure), Ratebook: units[unit](figures.Ratebook) }];
  });
