import { show } from '../../runtime/errors.js';
import type { AdjustmentOptions, BuildOptions, LookupOptions, PricesOptions } from '../types.js';
import type { ResolvedCondition } from './conditions.js';

/** The key under which the command adds to a table's conditions, be those listed or the default ones. */
export const flaggedConditions = Symbol('flaggedConditions');

/** The prices, a lookup or an adjustment, as the options describe it. */
export interface PriceTable {
  role: 'prices' | 'lookup' | 'adjustment';
  /** As it is stored. */
  name: string;
  /** What messages call it, `adjustment "vat"`, and its options, `adjustments[2]`. */
  title: string;
  path: string;
  options: PricesOptions &
    Partial<LookupOptions & AdjustmentOptions> & { [flaggedConditions]?: ResolvedCondition[] };
}

/** A book's price tables, in the order in which they are stored. */
export function priceTablesOf({ prices, lookups = [], adjustments = [] }: BuildOptions): PriceTable[] {
  const named = (role: PriceTable['role'], list: readonly (LookupOptions | AdjustmentOptions)[]) =>
    list.map((options, index) => ({
      role,
      name: options.name.normalize(),
      title: `${role} ${show(options.name)}`,
      path: `${role}s[${index}]`,
      options,
    }));
  const base = { role: 'prices', name: 'prices', title: 'prices', path: 'prices' } as const;
  return [
    ...(prices ? [{ ...base, options: prices }] : []),
    ...named('lookup', lookups),
    ...named('adjustment', adjustments),
  ];
}

/** An option as a message names it. Those of the prices have flags, which the command shows in their place. */
export function optionWithFlag({ role, path }: PriceTable, option: string): string {
  return `${path}.${option}${role === 'prices' ? ` (--${option})` : ''}`;
}

/** The steps that `of` names, each once. */
export function stepsOf({ options: { of } }: PriceTable): string[] | undefined {
  return of === undefined ? undefined : [...new Set([of].flat().map((name) => name.normalize()))];
}

/** The step of `prefer` that compares amounts, if there is one. */
export function stepByAmount({ options }: PriceTable): string | undefined {
  return options.prefer?.find((step) => step === 'lowest' || step === 'highest');
}

/** Whether every amount is a percentage, with or without its sign. */
export function holdsRates({ options }: PriceTable): boolean {
  return options.kind === 'tax' || options.percent === true;
}
