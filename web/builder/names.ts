import { show } from '../runtime/errors.js';
import { normalText } from '../runtime/values/cell.js';
import { foldName } from '../runtime/values/folding.js';
import { badOption, readOption } from './check-options.js';

/** Refuses names that cannot be stored, or that are one name once stored in NFC. `what` is "A column name of …". */
export function checkNames(names: readonly string[], what: string): void {
  const seen = new Set<string>();
  for (const name of names) {
    const stored = readOption(what, () => normalText(name));
    if (seen.has(stored))
      throw badOption(
        `${what}, ${show(stored)}, comes twice, with its accents encoded in two ways. Rename one.`,
      );
    seen.add(stored);
  }
}

/** The known name that is spelt exactly so, or else all that differ only in letter case. */
export function matchingNames(name: string, known: readonly string[]): string[] {
  if (known.includes(name)) return [name];
  const folded = foldName(name);
  return known.filter((candidate) => foldName(candidate) === folded);
}
