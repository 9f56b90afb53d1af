import type { ResolvedCondition } from '../builder/tables/conditions.js';
import { show } from '../runtime/errors.js';
import { type Arguments, type Flag, itemsOf, usageError } from './command.js';

/** Messages name no flag in place of these options, since `from` and `to` mean other things too. */
const part = (value: string, help: string): Flag => ({
  option: 'flaggedConditions',
  value,
  repeats: true,
  help,
});

/** A flag for each option of a condition. Those that share a NAME describe one condition. */
export const conditionFlags = {
  from: part('NAME=COLUMN', 'The lower end of the condition NAME, included; alone, a threshold'),
  above: part('NAME=COLUMN', 'Its lower end, excluded'),
  to: part('NAME=COLUMN', 'Its upper end, excluded'),
  through: part('NAME=COLUMN', 'Its upper end, included'),
  'up-to': part('NAME=COLUMN', 'Its upper limit, where the lowest that fits wins'),
  cycle: part('NAME=KIND', 'day or year: its ends are times of day or days of the year, and may wrap'),
  open: part('NAME=A,B', 'Its cells that mean no limit, such as 0,-1'),
  bands: part('NAME[=COLUMN]', 'Its cells are bands such as 10-49, 50+ or up to 5'),
  prefix: part('NAME[=COLUMN]', 'Its cells are prefixes, and the longest wins'),
  rules: part('NAME[=COLUMN]', 'Its cells are rules such as DE|AT or 12..24'),
} satisfies Record<string, Flag>;

/** The two sides of `NAME=VALUE`. */
export function namedValue(word: string): [name: string, value: string | undefined] {
  const [, name = word.trim(), value] = /^(.+?) *= *(.+)$/s.exec(word) ?? [];
  return [name, value];
}

function optionsOf(flag: keyof typeof conditionFlags, word: string): ResolvedCondition {
  const [name, value] = namedValue(word);
  if (flag === 'bands' || flag === 'prefix' || flag === 'rules')
    return { name, [flag]: true, ...(value !== undefined && { field: value }) };
  if (flag === 'cycle') {
    if (value === 'day' || value === 'year') return { name, cycle: value };
    throw usageError(`--cycle takes NAME=day or NAME=year, not ${show(word)}.`);
  }
  if (value === undefined) {
    const example =
      flag === 'open' ? 'weight=0,-1' : `weight=${flag === 'from' || flag === 'above' ? 'min' : 'max'}_kg`;
    throw usageError(`--${flag} takes ${conditionFlags[flag].value}, such as ${example}, not ${show(word)}.`);
  }
  return flag === 'open'
    ? { name, open: itemsOf(value) }
    : { name, [flag === 'up-to' ? 'upTo' : flag]: value };
}

/** The conditions that the flags describe. */
export function conditionsOfFlags(args: Arguments): ResolvedCondition[] {
  const byName = new Map<string, ResolvedCondition>();
  for (const flag of Object.keys(conditionFlags) as (keyof typeof conditionFlags)[]) {
    for (const word of flag === 'open' ? args.all(flag) : (args.list(flag) ?? [])) {
      const { name, ...options } = optionsOf(flag, word);
      const known = byName.get(name) ?? { name };
      if (Object.keys(options).some((option) => option !== 'field' && option in known))
        throw usageError(`--${flag} is given twice for ${show(name)}. Keep one.`);
      byName.set(name, { ...known, ...options });
    }
  }
  return [...byName.values()];
}
