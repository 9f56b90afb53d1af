import { RatebookError, show } from './errors.js';
import { lettersAndDigits } from './values/folding.js';

/** Longer names are not searched for typos, which takes time by the square of the length. */
const comparedLength = 128;
const listedNames = 24;

function editDistance(left: string, right: string): number {
  let previous = Array.from({ length: right.length + 1 }, (_, index) => index);
  let beforePrevious = previous;
  for (let i = 1; i <= left.length; i++) {
    const row = [i];
    for (let j = 1; j <= right.length; j++) {
      const swapped = i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1];
      row[j] = Math.min(
        (previous[j] as number) + 1,
        (row[j - 1] as number) + 1,
        (previous[j - 1] as number) + (left[i - 1] === right[j - 1] ? 0 : 1),
        swapped ? (beforePrevious[j - 2] as number) + 1 : Number.POSITIVE_INFINITY,
      );
    }
    beforePrevious = previous;
    previous = row;
  }
  return previous[right.length] as number;
}

/** NFKD makes full-width letters and ligatures plain. A name of signs alone stays as it is. */
function folded(name: string): string {
  return lettersAndDigits(name.normalize('NFKD')) || name;
}

function isPlural(plural: string, singular: string): boolean {
  return [`${singular}s`, `${singular}es`, singular.replace(/y$/, 'ies')].includes(plural);
}

/** How many typos lead from one folded name to another; infinite when they are rather two different words. */
function typosBetween(left: string, right: string): number {
  if (left === right) return 0;
  if (isPlural(left, right) || isPlural(right, left)) return 1;
  const length = Math.max(left.length, right.length);
  if (length > comparedLength) return Infinity;
  // In a short word, another first letter makes another word: "tax" is no slip for "max", nor "nin" for "in".
  const startsSwapped = left[0] === right[1] && left[1] === right[0] && left.length === right.length;
  if (length < 6 && !startsSwapped && (left[0] !== right[0] || length < 3)) return Infinity;
  const typos = editDistance(left, right);
  return typos <= (length < 8 ? 1 : 2) ? typos : Infinity;
}

/** The known name that differs only by a typo, letter case, separators or a plural, if there is one. */
export function nearMiss(name: string, known: readonly string[]): string | undefined {
  const wanted = folded(name);
  const typos = known.map((candidate) => typosBetween(wanted, folded(candidate)));
  const fewest = Math.min(...typos);
  return fewest === Infinity ? undefined : known[typos.indexOf(fewest)];
}

/** What follows "no such name": a near miss if there is one, and the names when they are few. */
export function didYouMean(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none.';
  const suggestion = nearMiss(name, known);
  const list = known.length <= listedNames ? `Known: ${known.map(show).join(', ')}.` : undefined;
  if (suggestion === undefined) return list ?? `None of the ${known.length} known names is like it.`;
  return `Did you mean ${show(suggestion)}?${list && known.length > 1 ? ` ${list}` : ''}`;
}

/** `what` completes "… is not", as in "a field of prices". */
export function unknownField(name: string, what: string, known: readonly string[]): RatebookError {
  const suggestion = nearMiss(name, known);
  const message = `${show(name)} is not ${what}. ${didYouMean(name, known)}`;
  return new RatebookError('UNKNOWN_FIELD', message, suggestion === undefined ? {} : { suggestion });
}
