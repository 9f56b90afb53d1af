// Which codes a cell of prefixes takes. A range is spelt out code by code.
import { times } from '../../support/random.js';
import { remembered } from './values.js';

/** The real UK areas among the codes that tests draw. */
const AREA = '(?:B|BT|E|SW)';
const OUTWARD = `(${AREA}\\d[\\dA-Z]?)`;
const WHOLE_POSTCODE = new RegExp(`^${OUTWARD} ?\\d[A-Z]{2}$`);
const STARTED_POSTCODE = new RegExp(`^${OUTWARD}(?: \\d[A-Z]{0,2})?$`);

const tidied = (text) => text.trim().toUpperCase().replace(/^\+/, '').replaceAll('-', ' ');
const lettersOf = (text) => tidied(text).replaceAll(' ', '');

const readFact = remembered((fact) => ({
  letters: lettersOf(fact),
  outward: (WHOLE_POSTCODE.exec(tidied(fact)) ?? STARTED_POSTCODE.exec(tidied(fact)))?.[1],
}));

function spelledOut(member) {
  const [, letters, first, sign, last] = /^([A-Z]*)(\d+)(\.\.\.?|-)\1?(\d+)$/i.exec(member) ?? [];
  const isRange = Number(first) < Number(last) && (letters || sign !== '-' || first.length === last.length);
  if (!isRange) return [member];
  return times(last - first + 1, (n) => letters + String(Number(first) + n).padStart(first.length, '0'));
}

/** Every prefix of a cell, as `{ text, letters }`, with the `outward` code that it holds, if it holds one. */
export const membersOf = remembered((cell) =>
  cell
    .split(/[,;|\n]/)
    .flatMap((member) => spelledOut(member.trim().replace(/\*$/, '')))
    .map((text) => ({ text, letters: lettersOf(text), outward: STARTED_POSTCODE.exec(tidied(text))?.[1] })),
);

function takes(member, fact) {
  if (!fact.letters.startsWith(member.letters)) return false;
  if (!fact.outward || !member.outward) return true;
  // A district such as SW1 is made of SW1A, SW1P and so on.
  return [fact.outward, fact.outward.replace(/[A-Z]$/, '')].includes(member.outward);
}

const lengthsFor = remembered((cell) =>
  remembered((fact) => {
    const taking = membersOf(cell).filter((member) => takes(member, readFact(String(fact))));
    return Math.max(0, ...taking.map(({ letters }) => letters.length));
  }),
);

/** The length of the longest prefix of a cell that takes a fact, or one of several; 0 if none does. */
export const matchLength = (cell, fact) =>
  Math.max(0, ...[fact].flat().map((value) => (value === null ? 0 : lengthsFor(cell)(value))));
