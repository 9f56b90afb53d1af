import type { Named } from '../core/schema.js';
import type { PriceOption } from '../types.js';

type Values = PriceOption['value'][];

/** A condition in the reply to `options`. */
export type ChoiceReply = [
  serial: number,
  valuesIfNew: Values | null,
  countsAndAmounts: (number | string | null)[],
  lowerBounds: number[],
];

/** Each condition's choices. They change only with a write, so the core sends them once; totals every time. */
export class KnownChoices {
  readonly #lists: [serial: number, values: Values][] = [];

  serialOf({ index }: Named): number {
    return this.#lists[index]?.[0] ?? 0;
  }

  optionsOf({ index }: Named, [serial, values, totals, lowerBounds]: ChoiceReply): PriceOption[] {
    if (values) this.#lists[index] = [serial, values];
    const options: PriceOption[] = (this.#lists[index]?.[1] ?? []).map((value, at) => ({
      value: typeof value === 'object' ? { ...value } : value,
      count: totals[at * 2] as number,
      minAmount: totals[at * 2 + 1] as string | null,
    }));
    for (const at of lowerBounds) (options[at] as PriceOption).lowerBound = true;
    return options;
  }
}
