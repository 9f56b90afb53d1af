import { counted } from '../common/format.js';
import type { Step } from './configure.js';

export const conditionNames: Record<string, string> = {
  city: 'City',
  service: 'Service',
  bandwidth: 'Bandwidth',
  support: 'Support',
  term: 'Contract',
  customer: 'Customer',
  lines: 'Number of lines',
  date: 'Start date',
};

/** A choice as the visitor reads it. */
export function label(step: Step, value: unknown): string {
  const amount = Number(value);
  if (step === 'bandwidth') return amount < 1000 ? `${amount} Mbit/s` : `${amount / 1000} Gbit/s`;
  if (step === 'term') return amount === 1 ? 'Monthly' : counted(amount / 12, 'year');
  return String(value);
}
