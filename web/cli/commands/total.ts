import { RatebookError } from '../../runtime/errors.js';
import type { AnyBook, Bill, OrderInput, TotalOptions } from '../../runtime/types.js';
import { isRecord } from '../../runtime/values/record.js';
import { type Arguments, type Command, jsonFlag, usageError } from '../command.js';
import { grid, idList, type Row } from '../format.js';
import { readJsonObject } from '../json-file.js';
import { factNames, openBook, tableInfo } from '../query.js';
import { print, printJson, tell } from '../terminal.js';
import { factsOf } from '../terms.js';

const expected =
  'an order is a JSON object, such as { "lines": [{ "facts": { "size": "M" }, "quantity": 2 }] }';

/** `quantity=3` is `--quantity 3`, also in a book that has no fact of that name. */
function singleLine(given: Record<string, unknown>, flagged: string | undefined) {
  const { quantity, ...others } = given;
  const isCount = flagged === undefined && typeof quantity === 'string';
  const facts = isCount ? others : given;
  return { facts, lines: [{ facts, quantity: isCount ? quantity : flagged }] };
}

/** Facts of the command line are the order's, so that steps for each order see them too. */
function orderOf(args: Arguments, facts: Record<string, unknown>): unknown {
  const [path, quantity] = [args.text('order'), args.text('quantity')];
  if (path === undefined) return singleLine(facts, quantity);
  if (quantity !== undefined)
    throw usageError(
      '--quantity is for a single line. With --order, give each line its quantity in the file.',
    );
  const order = readJsonObject(path, expected);
  const own = order.facts ?? {};
  return isRecord(own) ? { ...order, facts: { ...own, ...facts } } : order;
}

function stepCells({
  name,
  amount,
  included,
  ids = [],
}: Bill<Row>['steps'][number] & { ids?: string[] }): string[] {
  const rows = ids.length > 0 && `${ids.length === 1 ? 'row' : 'rows'} ${idList(ids)}`;
  return [`  ${name}`, amount, [included && 'included', rows].filter(Boolean).join(', ')];
}

function billText({ currency, net, tax, total, steps, lines }: Bill<Row>, isStay: boolean): string {
  const cells = lines.flatMap((line, index) => [
    [isStay ? `Stay, nights: ${line.quantity}` : `Line ${index + 1}, quantity ${line.quantity}`],
    ...line.steps.map(stepCells),
    ...(lines.length > 1 ? [['  line total', line.total]] : []),
    [],
  ]);
  if (lines.length > 1) cells.push(['All lines'], ...steps.map(stepCells), []);
  cells.push(['Net', net], ['Tax', tax], ['Total', total, currency ?? '']);
  return grid(cells, [false, true]);
}

export const totalCommand: Command = {
  summary: 'Work out what a customer pays, step by step',
  usage: 'SNAPSHOT [NAME=VALUE ...] [--quantity N | --order FILE] [flags]',
  details: `The facts describe an order of one line. NAME=A NAME=B means both, and a fact that is left out is none.
FILE is JSON: { "facts": …, "lines": [{ "facts": …, "quantity": … }] }, or { "facts": …, "stay": { "resource": …,
"from": …, "to": … } }. NAME=VALUE then sets a fact of the whole order. Exits with 1 if there is no price.`,
  flags: {
    quantity: { value: 'N', help: 'How many; default 1' },
    order: { value: 'FILE', help: 'A JSON file with an order of any number of lines, or a stay' },
    scale: { value: 'N', help: "The decimals of each step; default the currency's, or 2" },
    rounding: { value: 'NAME', help: 'half-up, half-even, half-down, up or down; default half-up' },
    ...jsonFlag,
  },
  examples: [
    'ratebook total shop.ratebook fabric=linen extra=motor extra=remote country=GB --quantity 2',
    'ratebook total shop.ratebook --order basket.json --json',
  ],
  async run(args, wording) {
    const { book, words } = await openBook(args, true);
    tableInfo(book, 'prices');
    const order = orderOf(args, factsOf(words, factNames(book))) as OrderInput<AnyBook>;
    const options = { scale: args.count('scale'), rounding: args.text('rounding') } as TotalOptions;
    try {
      const bill = book.total(order, options);
      if (args.has('json')) printJson(bill);
      else print(billText(bill, 'stay' in order));
      return 0;
    } catch (error) {
      if (!(error instanceof RatebookError && error.code === 'NO_PRICE')) throw error;
      tell(`ratebook: ${error.code}: ${wording.of(error.message)}`);
      return 1;
    }
  },
};
