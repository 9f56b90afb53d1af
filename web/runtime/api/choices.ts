import type { Named } from '../core/schema.js';
import type { PriceOption } from '../types.js';

type Values = PriceOption['value'][];

/** A condition in the reply to `options`: its list's serial, the list if it is new, and two totals a choice. */
export type ChoiceReply = [serial: number, values: Values | null, totals: (number | string | null)[]];

/** Each condition's choices. They change only with a write, so the core sends them once; totals every time. */
export class KnownChoices {
  readonly #lists: [serial: number, values: Values][] = [];

  serialOf({ index }: Named): number {
    return this.#lists[index]?.[0] ?? 0;
  }

  optionsOf({ index }: Named, [serial, values, totals]: ChoiceReply): PriceOption[] {
    if (values) this.#lists[index] = [serial, values];
    return (this.#lists[index]?.[1] ?? []).map((value, at) => ({
      value: typeof value === 'object' ? { ...value } : value,
      count: totals[at * 2] as number,
      minAmount: totals[at * 2 + 1] as string | null,
    }));
  }
}
