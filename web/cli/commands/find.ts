import type { Explanation, FindResult } from '../../runtime/types.js';
import { type Command, jsonFlag } from '../command.js';
import { cellText, counted, grid, type Row, rowsTable, table } from '../format.js';
import { openBook, priceTable, selectFlag } from '../query.js';
import { oneLine, print, printJson } from '../terminal.js';
import { factsOf } from '../terms.js';

function resultText(result: FindResult<Row>): string {
  if (result.status === 'none') return 'none: no price fits these facts.';
  if (result.status === 'found' || result.status === 'unpriced') {
    const price = grid(Object.entries(result.price).map(([name, cell]) => ['', name, cellText(cell)]));
    const assumed = result.assumed?.length
      ? `\nAssumed, since no fact checked it: ${oneLine(result.assumed.join(', '))}`
      : '';
    const verdict = result.status === 'found' ? 'found' : `unpriced: ${oneLine(result.note)}`;
    return `${verdict}\n${price}${assumed}`;
  }
  const { count, candidates } = result;
  const verdict =
    result.status === 'incomplete'
      ? `incomplete: ${counted(count, 'price')} could apply. Missing: ${oneLine(result.missing.join(', '))}`
      : `ambiguous: ${counted(count, 'price')} tie. Correct the data, or build with --prefer or --priority.`;
  const rest = count > candidates.length ? `\n\nThese are the best ${candidates.length}.` : '';
  return `${verdict}\n\n${rowsTable(candidates)}${rest}`;
}

function remarked(title: string, heading: string, rows: [remark: string, price: Row][]): string[] {
  if (!rows[0]) return [];
  const lines = rows.map(([remark, price]) => [remark, ...Object.values(price)]);
  return [`${title}\n${table([heading, ...Object.keys(rows[0][1])], lines)}`];
}

function explanationText(explanation: Explanation<Row>): string {
  const { beaten, nearest } = explanation;
  return [
    resultText(explanation),
    ...remarked(
      'Beaten:',
      'by',
      beaten.map(({ price, by, condition }) => [condition ? `${by} (${condition})` : by, price]),
    ),
    ...remarked(
      'Nearest:',
      'fails',
      nearest.map(({ price, failed }) => [failed.join(', '), price]),
    ),
  ].join('\n\n');
}

export const findCommand: Command = {
  summary: 'Find the price for some facts',
  usage: 'SNAPSHOT [NAME=VALUE ...] [flags]',
  details: `NAME=A NAME=B means any of these, and NAME= means there is none. A fact that is left out is not known yet.
Comparisons such as 'kg>2' 'kg<=5' make a band, which must lie within one of the condition's choices.
Exits with 1 unless there is a single price, and so also for a row with a word such as POA.`,
  flags: {
    complete: { help: 'Read a fact that is left out as none' },
    explain: { help: 'Also show the rows that lost, or that came nearest' },
    table: { value: 'NAME', help: 'A lookup or an adjustment to look in; default the prices' },
    ...selectFlag,
    ...jsonFlag,
  },
  examples: [
    'ratebook find shop.ratebook offering=fibre term=24',
    "ratebook find fares.ratebook 'Fare profile=Full fare' Class=2 --explain",
    'ratebook find shop.ratebook offering=fibre group=staff group=members --complete --json',
  ],
  async run(args) {
    const { book, words } = await openBook(args, true);
    const prices = priceTable(book, args.text('table')?.normalize() ?? 'prices', 'find');
    const facts = factsOf(words, prices.conditions);
    const options = { select: args.list('select'), complete: args.has('complete') };
    const explanation = args.has('explain') ? prices.table.explain(facts, options) : undefined;
    const result = explanation ?? prices.table.find(facts, options);
    if (args.has('json')) printJson(result);
    else print(explanation ? explanationText(explanation) : resultText(result));
    return result.status === 'found' ? 0 : 1;
  },
};
