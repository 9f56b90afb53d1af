import { nearMiss } from '../../runtime/suggest.js';
import { foldAccents, lettersAndDigits } from '../../runtime/values/folding.js';
import { nameWords } from '../infer/text.js';

/** `taxClass` and `Tax class` are both `tax`, `class`. */
export function wordsOf(name: string): string[] {
  return foldAccents(nameWords(name)).match(/\p{L}+|\p{N}+/gu) ?? [];
}

/** Whether two names differ at most in letter case, accents and what sets their words apart. */
export function areSpeltAlike(left: string, right: string): boolean {
  return lettersAndDigits(left) !== '' && lettersAndDigits(left) === lettersAndDigits(right);
}

/**
 * Whether one name could be a slip for the other. This is stricter than a suggestion, since here both may be meant:
 * `weight` and `height`, `min_weight` and `max_weight`, `option1` and `option2`, `size_a` and `size_b`.
 */
export function mayBeTypo(left: string, right: string): boolean {
  if (left.replace(/\D/g, '') !== right.replace(/\D/g, '')) return false;
  const [ours, theirs] = [wordsOf(left), wordsOf(right)];
  const differing = (words: string[], others: string[]) =>
    words.filter((word) => !others.includes(word)).join('');
  const [one, other] = [differing(ours, theirs), differing(theirs, ours)];
  const startAlike = one[0] === other[0] || (one[0] === other[1] && one[1] === other[0]);
  return one !== '' && startAlike && nearMiss(one, [other]) !== undefined;
}
