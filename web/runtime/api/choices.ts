import type { Condition, Named } from '../core/schema.js';
import type { PriceOption } from '../types.js';

type Values = PriceOption['value'][];

/** A condition in the reply to `options`. */
export type ChoiceReply = [
  serial: number,
  valuesIfNew: Values | null,
  countsAndAmounts: (number | string | null)[],
  lowerBounds: number[],
];

/** The places of the values, with the listed ones first. Nothing if none is listed. */
function orderOf(values: Values, listed: Values): number[] | undefined {
  if (listed.length === 0) return undefined;
  const places = new Map(listed.map((value, place) => [value, place]));
  const placeOf = (at: number) => places.get(values[at] as string) ?? listed.length;
  return [...values.keys()].sort((left, right) => placeOf(left) - placeOf(right));
}

/** Each condition's choices. They change only with a write, so the core sends them once; totals every time. */
export class KnownChoices {
  readonly #lists: [serial: number, values: Values, order: number[] | undefined][] = [];

  serialOf({ index }: Named): number {
    return this.#lists[index]?.[0] ?? 0;
  }

  optionsOf(
    { index, choices }: Condition,
    [serial, values, totals, lowerBounds]: ChoiceReply,
  ): PriceOption[] {
    if (values) this.#lists[index] = [serial, values, orderOf(values, choices)];
    const options: PriceOption[] = (this.#lists[index]?.[1] ?? []).map((value, at) => ({
      value: typeof value === 'object' ? { ...value } : value,
      count: totals[at * 2] as number,
      minAmount: totals[at * 2 + 1] as string | null,
    }));
    for (const at of lowerBounds) (options[at] as PriceOption).lowerBound = true;
    return this.#lists[index]?.[2]?.map((at) => options[at] as PriceOption) ?? options;
  }
}
