import { show } from '../../runtime/errors.js';
import { badOption } from '../check-options.js';
import type { Collector } from './collector.js';
import type { Origin } from './faults.js';
import type { FileStyle } from './raw-table.js';

/** How files that have been read into one table write numbers and dates. A column is typed as a whole, so they must agree. */
export function joinedStyle(
  files: readonly { file: FileStyle; origin: Origin }[],
  collector: Collector,
): FileStyle | undefined {
  const agreed = <Option extends 'decimal' | 'dateOrder'>(option: Option): FileStyle[Option] => {
    const first = files.find(({ file }) => file[option] !== undefined);
    if (!first) return undefined;
    const stated = `${first.origin.label} has ${option} ${show(first.file[option])}`;
    for (const { file, origin } of files) {
      if (file[option] === undefined && file.delimiter !== undefined)
        collector.warn(
          origin,
          `${stated}, and so this file is read with it too; if that is right, set it for both`,
        );
      else if (file[option] !== undefined && file[option] !== first.file[option])
        throw badOption(
          `${stated} and ${origin.label} has ${show(file[option])}, but they are joined into one table. Save them alike.`,
        );
    }
    return first.file[option];
  };
  if (files.length === 0) return undefined;
  const delimiters = files.map(({ file }) => file.delimiter);
  // Semicolons are a sign of decimal commas, which then puts `1.250` in doubt.
  const delimiter = delimiters.includes(';') ? ';' : delimiters[0];
  return { decimal: agreed('decimal'), dateOrder: agreed('dateOrder'), delimiter };
}
