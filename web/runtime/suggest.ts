import { RatebookError, show } from './errors.js';

const comparedLength = 64;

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

/** The known name that takes the fewest edits to reach, ignoring letter case. */
export function nearest(name: string, known: readonly string[]): string | undefined {
  const fold = (text: string) => text.slice(0, comparedLength).toLowerCase();
  const distances = known.map((candidate) => editDistance(fold(name), fold(candidate)));
  return known[distances.indexOf(Math.min(...distances))];
}

/** The sentence that follows "no such name": a suggestion, and the names when they are few. */
export function didYouMean(name: string, known: readonly string[]): string {
  const suggestion = nearest(name, known);
  if (suggestion === undefined) return 'There are none.';
  const all = known.length > 1 && known.length <= 24 ? ` Known: ${known.map(show).join(', ')}.` : '';
  return `Did you mean ${show(suggestion)}?${all}`;
}

/** `what` completes "… is not", as in "a field of prices". */
export function unknownField(name: string, what: string, known: readonly string[]): RatebookError {
  const suggestion = nearest(name, known);
  const message = `${show(name)} is not ${what}. ${didYouMean(name, known)}`;
  return new RatebookError('UNKNOWN_FIELD', message, suggestion === undefined ? {} : { suggestion });
}
