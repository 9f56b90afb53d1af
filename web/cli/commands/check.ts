import type { CheckReport } from '../../runtime/types.js';
import { type Command, jsonFlag } from '../command.js';
import { cellText, counted, factWords } from '../format.js';
import { openBook, tableInfo } from '../query.js';
import { oneLine, print, printJson } from '../terminal.js';

const shownIds = 10;

function idList(ids: readonly string[]): string {
  return (
    ids.slice(0, shownIds).join(', ') + (ids.length > shownIds ? ` and ${ids.length - shownIds} more` : '')
  );
}

function reportText({ ties, gaps, truncated }: CheckReport): string {
  const findings = [
    ...ties.map(({ ids, facts }) => [`Tie between the rows ${idList(ids)}`, facts] as const),
    ...gaps.map(({ condition, range, ids, facts }) => {
      return [`Gap in ${condition}, ${cellText(range)}, between the rows ${idList(ids)}`, facts] as const;
    }),
  ];
  const lines = findings.map(
    ([finding, facts]) => `${oneLine(finding)}\n  facts: ${factWords(facts) || 'any'}`,
  );
  if (findings.length === 0)
    return truncated
      ? 'The search stopped early with no finding, so the list is not proved sound.'
      : 'No ties and no gaps.';
  lines.push(`${counted(ties.length, 'tie')} and ${counted(gaps.length, 'gap')}.`);
  if (truncated)
    lines.push('The search stopped early, so there may be more. A higher --limit shows more findings.');
  return lines.join('\n');
}

export const checkCommand: Command = {
  summary: 'Look for prices that tie, and for gaps between bands or dates',
  usage: 'SNAPSHOT [flags]',
  details:
    'Each finding comes with facts that show it when given to find. Exits with 1 if there are any,\nor if the search stopped early.',
  flags: {
    limit: { value: 'N', help: 'The most ties, and the most gaps, to report; default 1000' },
    ...jsonFlag,
  },
  examples: ['ratebook check shop.ratebook', 'ratebook check shop.ratebook --limit 10 --json'],
  async run(args) {
    const { book } = await openBook(args, false);
    tableInfo(book, 'prices');
    const report = book.prices.check({ limit: args.count('limit') });
    if (args.has('json')) printJson(report);
    else print(reportText(report));
    return report.ties.length + report.gaps.length > 0 || report.truncated ? 1 : 0;
  },
};
