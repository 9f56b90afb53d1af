import { enums } from '../core/boundary.js';
import type { Request } from '../core/request.js';
import { lacks, type Named, type Schema } from '../core/schema.js';
import { array, choice, type Given, invalid, isGiven, options, record } from '../encode/arguments.js';
import { factOf } from '../encode/facts.js';
import { instant } from '../encode/period.js';
import { idText } from '../encode/rows.js';
import { show } from '../errors.js';
import type { Bill, BookReport, CheckReport } from '../types.js';
import { readBill } from './bill.js';
import { ValueReader } from './found.js';
import { priceReads } from './prices.js';
import { guessedQuantity, readQuantity, writeScale } from './quote.js';
import type { View } from './view.js';

const orderOptions = ['facts', 'lines', 'stay'];
const lineOptions = ['facts', 'quantity'];
const totalOptions = ['scale', 'rounding'];

const lineName = (index: number) => `Line ${index + 1} of the order`;

interface Quantities {
  /** The fact that stands for a line's quantity, where the line gives none. */
  fact: Named | undefined;
  /** The conditions that `quote` would take for the quantity, though no table says so. */
  unsaid: { table: string; fact: Named }[];
}

const knownQuantities = new WeakMap<Schema, Quantities>();

function quantitiesOf(schema: Schema): Quantities {
  const { orderFacts, totalTables } = schema;
  const supplied = totalTables.flatMap(({ name, terms, fields }) =>
    name === 'prices' ? fields.all.flatMap((field) => (field.role ? [] : field.name)) : (terms.gives ?? []),
  );
  const unsaid = totalTables.flatMap((table) => {
    const name = table.terms.quantityCondition ? undefined : guessedQuantity(table)?.name;
    if (name === undefined || name === 'quantity' || supplied.includes(name)) return [];
    return { table: table.name, fact: orderFacts.get(name) };
  });
  const found = {
    fact: orderFacts.find(schema.table('prices').terms.quantityCondition ?? 'quantity'),
    unsaid,
  };
  knownQuantities.set(schema, found);
  return found;
}

function writeStay(request: Request, stay: unknown, schema: Schema): void {
  if (!schema.hasStays) throw lacks('stays');
  const { resource, from, to } = options(stay, 'stay', ['resource', 'from', 'to']);
  request.text(idText(resource, 'The resource'));
  request.f64(instant(from, 'from', schema.zone)).f64(instant(to, 'to', schema.zone));
}

export function total(view: View, given: unknown, settings: unknown): Bill<unknown> {
  const request = view.request('total');
  const { schema } = view;
  const { fact, unsaid } = knownQuantities.get(schema) ?? quantitiesOf(schema);
  const order = options(record(given, 'The order'), 'an order', orderOptions);
  const { scale, rounding } = options(settings, 'total', totalOptions);
  if (isGiven(order.lines) === isGiven(order.stay)) throw invalid('An order has either lines or a stay.');
  writeScale(request, scale).u8(choice(rounding ?? 'half-up', 'rounding', enums.Rounding));
  request.optional(order.stay, (stay) => writeStay(request, stay, schema));

  const factsList = [record(order.facts ?? {}, 'The facts')];
  const quantities: unknown[] = [];
  for (const line of array(order.lines ?? [], 'The lines of an order')) {
    const name = lineName(quantities.length);
    const own = options(record(line, name), 'an order line', lineOptions);
    const facts = record(own.facts ?? {}, 'The facts');
    const stated =
      own.quantity === undefined && fact
        ? [facts, factsList[0] as Given]
            .map((some) => factOf(some, fact, schema.orderFacts))
            .find((each) => each !== undefined)
        : undefined;
    quantities.push(
      own.quantity !== undefined ? own.quantity : isGiven(stated) && stated !== '' ? stated : 1,
    );
    for (const each of unsaid) {
      const lacksIt = (some: Given) => factOf(some, each.fact, schema.orderFacts) === undefined;
      if (!lacksIt(facts) || !lacksIt(factsList[0] as Given)) continue;
      throw invalid(
        `${name} has no fact ${show(each.fact.name)}. If that is its quantity, build ${show(each.table)} with quantityCondition; or else give the fact, which may be null.`,
      );
    }
    factsList.push(facts);
  }

  const { orderFacts } = view.session;
  const pool = orderFacts.during('total', () => {
    request.numbers(orderFacts.write(request, factsList, 0, factsList.length));
    request.list(quantities, (quantity, index) =>
      request.value(
        readQuantity(quantity, () => lineName(index), schema.zone),
        false,
      ),
    );
    return view.send<unknown[]>(request, isGiven(order.stay) ? 1 : quantities.length);
  });
  const shown = quantities.map((quantity) => (typeof quantity === 'number' ? quantity : String(quantity)));
  return readBill(new ValueReader(view.session.engine, pool), schema.table('prices').fields.all, shown);
}

/** `check` of every table that a total reads. */
export function checkAll(view: View, given: unknown): BookReport {
  view.assertAlive();
  const all: BookReport = { ties: [], gaps: [], outlived: [], unpriced: [], truncated: false };
  for (const { name: table } of view.schema.totalTables) {
    const {
      ties,
      gaps,
      outlived = [],
      unpriced = [],
      truncated,
    } = priceReads(view, table).check(given) as CheckReport;
    all.ties = all.ties.concat(ties.map((tie) => ({ table, ...tie })));
    all.gaps = all.gaps.concat(gaps.map((gap) => ({ table, ...gap })));
    all.outlived = all.outlived.concat(outlived.map((row) => ({ table, ...row })));
    all.unpriced = all.unpriced.concat(unpriced);
    all.truncated ||= truncated;
  }
  return all;
}
