// Options as messages recommend them: ready to paste into code or a config, and for the prices as flags too.
import { asConfig, asFlags, shellWord } from '../read/option-hint.js';
import type { PricesOptions } from '../types.js';
import type { ResolvedCondition } from './conditions.js';
import type { PriceTable } from './price-table.js';

type Table = Pick<PriceTable, 'role'>;

/** The flag for an option of a condition. */
export const flagOf = (option: string) => (option === 'upTo' ? '--up-to' : `--${option}`);

const withFlags = ({ role }: Table, config: string, flags: readonly string[]) =>
  role === 'prices' ? `${config} (or ${flags.join(' ')})` : config;

/** `"noPrice": "keep" (or --no-price keep)`. */
export function tableHint(
  table: Table,
  options: Pick<PricesOptions, 'noPrice' | 'prefer' | 'conditions'>,
): string {
  return withFlags(table, asConfig(options), asFlags(options, '-'));
}

/** `{ "name": "zip", "prefix": true } (or --prefix zip)`. */
export function conditionHint(table: Table, condition: ResolvedCondition): string {
  const { name, field, ...rest } = condition;
  const options = Object.entries(rest).filter(([, value]) => value !== undefined && value !== false);
  const column = field === name ? undefined : field;
  const flags = options.map(([option, value]) => {
    const items = [value === true ? (column ?? []) : value].flat();
    const word = [
      name,
      ...(items.length > 0 ? [items.map((item) => String(item).replaceAll(',', '\\,')).join(',')] : []),
    ];
    return `${flagOf(option)} ${shellWord(word.join('='))}`;
  });
  const config = asConfig({ name, ...(column && { field: column }), ...Object.fromEntries(options) });
  return withFlags(table, `{ ${config} }`, flags);
}
