import { tariffRows } from './tariff.js';

const columns = ['city', 'service', 'bandwidth', 'support', 'term', 'amount', 'valid_from'] as const;

/** The tariff's list prices for one line, as CSV, for visitors who have no file at hand. */
export function sampleFile(month: string): string {
  const lines = [columns.join(',')];
  for (const row of tariffRows(month)) {
    if (row.plan === 'List price' && row.min_lines === 1)
      lines.push(columns.map((name) => row[name]).join(','));
  }
  return `${lines.join('\n')}\n`;
}
