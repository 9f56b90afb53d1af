import type { Field } from '../core/schema.js';
import type { Bill, BillLine, BillStep, DecimalInput } from '../types.js';
import type { ValueReader } from './found.js';

function repeat<Item>(count: number, read: (at: number) => Item): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < count; at++) items.push(read(at));
  return items;
}

/** Reads the reply that src/wire/encode_totals.h describes. With no quantities, its line is a stay. */
export function readBill(
  reader: ValueReader,
  fields: readonly Field[],
  quantities: DecimalInput[],
): Bill<unknown> {
  const text = () => reader.value() as string;
  const nextRow = reader.rowsOf(fields);
  const prices = repeat(reader.number(), nextRow);
  const bill: Bill<unknown> = {
    currency: text() || null,
    net: text(),
    tax: text(),
    total: text(),
    steps: repeat(reader.number(), () => {
      const [name, included] = [text(), reader.number()];
      return included ? { name, amount: text(), included: true } : { name, amount: text() };
    }),
    lines: [],
  };
  const lineStep = (): BillLine<unknown>['steps'][number] => {
    const { name, included } = bill.steps[reader.number()] as BillStep;
    const amount = text();
    const ids = repeat(reader.number(), text);
    return included ? { name, amount, included, ids } : { name, amount, ids };
  };
  bill.lines = prices.map((price, at) => ({
    price,
    quantity: quantities[at] as DecimalInput,
    net: text(),
    tax: text(),
    total: text(),
    steps: repeat(reader.number(), lineStep),
  }));
  if (quantities.length === 0 && bill.lines[0]) bill.lines[0].quantity = reader.number();
  return bill;
}
