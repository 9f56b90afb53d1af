import type { BookReport, CheckReport } from '../../runtime/types.js';
import { type Command, jsonFlag } from '../command.js';
import { cellText, counted, factWords, idList, type Row } from '../format.js';
import { openBook, tableInfo } from '../query.js';
import { oneLine, print, printJson } from '../terminal.js';

type Report = CheckReport | BookReport;

/** A book's report says which table each finding is in. */
const within = (finding: object) => ('table' in finding ? ` of ${finding.table}` : '');

function findingsOf({ ties, gaps, outlived = [], unpriced = [] }: Report): [finding: string, facts: Row][] {
  return [
    ...ties.map((tie): [string, Row] => [`Tie between the rows ${idList(tie.ids)}${within(tie)}`, tie.facts]),
    ...gaps.map((gap): [string, Row] => [
      `Gap in ${gap.condition}, ${cellText(gap.range)}, between the rows ${idList(gap.ids)}${within(gap)}`,
      gap.facts,
    ]),
    ...outlived.map((pair): [string, Row] => [
      `The row ${pair.ids[0]} outlives the newer ${pair.ids[1]} in ${pair.condition}${within(pair)}`,
      pair.facts,
    ]),
    ...unpriced.map(({ table, ids, count, facts }): [string, Row] => [
      `No row of ${table} for the ${count === 1 ? 'price' : 'prices'} ${idList(ids, count)}`,
      facts,
    ]),
  ];
}

function reportText(report: Report): string {
  const { ties, gaps, outlived, unpriced, truncated } = report;
  const lines = findingsOf(report).map(
    ([finding, facts]) => `${oneLine(finding)}\n  facts: ${factWords(facts) || 'any'}`,
  );
  if (lines.length === 0)
    return truncated
      ? 'The search stopped early with no finding, so the list is not proved sound.'
      : `No ties and no gaps${unpriced ? ', and no price that a required table has no row for' : ''}.`;
  const counts = [counted(ties.length, 'tie'), counted(gaps.length, 'gap')];
  if (outlived?.length) counts.push(counted(outlived.length, 'outlived row'));
  if (unpriced) counts.push(counted(unpriced.length, 'missing row'));
  lines.push(`${counts.slice(0, -1).join(', ')} and ${counts.at(-1)}.`);
  if (truncated)
    lines.push('The search stopped early, so there may be more. A higher --limit shows more findings.');
  return lines.join('\n');
}

export const checkCommand: Command = {
  summary: 'Look for ties, gaps, rows that outlive newer ones, and prices with no total',
  usage: 'SNAPSHOT [flags]',
  details:
    'It covers the prices, lookups and adjustments. Each finding comes with facts that show it when given to find,\nwith --table for its table. Exits with 1 if there are any, or if the search stopped early.',
  flags: {
    limit: { value: 'N', help: 'The most findings of each kind to report; default 1000' },
    ...jsonFlag,
  },
  examples: ['ratebook check shop.ratebook', 'ratebook check shop.ratebook --limit 10 --json'],
  async run(args) {
    const { book } = await openBook(args, false);
    tableInfo(book, 'prices');
    const report = (book.info.totals ? book : book.prices).check({ limit: args.count('limit') });
    if (args.has('json')) printJson(report);
    else print(reportText(report));
    return findingsOf(report).length > 0 || report.truncated ? 1 : 0;
  },
};
