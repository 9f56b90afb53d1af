// The parsers in TypeScript. An input's first character picks one; a digit picks a sample book, and the rest
// is then a change set in JSON. run.js bundles this file with the sources that it imports.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { open, RatebookError } from 'ratebook';
import { ValueFault } from '../../web/runtime/errors.ts';
import { storedScalar } from '../../web/runtime/values/cell.ts';
import { decimalText } from '../../web/runtime/values/decimal.ts';
import { ruleTerms } from '../../web/runtime/values/rule.ts';
import { ruleText } from '../../web/runtime/values/schedule.ts';
import { dateText } from '../../web/runtime/values/time.ts';
import { Zone } from '../../web/runtime/values/zone.ts';
import { runFuzzer } from './mutator.js';
import { books } from './samples.js';

const snapshots = Object.keys(books).map((name) => readFileSync(`tests/fuzz/corpus/snapshot/${name}`));
const zone = new Zone('Europe/Berlin');
const ruleSigns = {
  is: '',
  in: '',
  between: '',
  ne: '!',
  notIn: '!',
  gt: '> ',
  gte: '>=',
  lt: '< ',
  lte: '<=',
};

/** Reading what was read changes nothing, and so cannot fail. */
function settled(read, value) {
  assert.doesNotThrow(() => assert.deepEqual(read(value), value));
}

const parsers = {
  d(text) {
    const plain = decimalText(text);
    assert.match(plain, /^-?\d{1,19}(\.\d{1,12})?$/);
    settled(decimalText, plain);
    assert.ok(
      Math.abs(Number(plain) - Number(text)) <= Math.abs(Number(text)) * 1e-14,
      `${plain} for ${text}`,
    );
  },
  t(text) {
    const instant = storedScalar(text, { type: 'datetime' }, zone);
    const iso = new Date(instant).toISOString();
    if (/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?(Z|[+-]\d\d:\d\d)$/.test(text)) {
      assert.equal(instant, Date.parse(text));
    }
    // Results are read back in change sets.
    assert.doesNotThrow(() => assert.equal(storedScalar(iso, { type: 'datetime' }, zone), instant));
    const day = storedScalar(text, { type: 'date' }, zone);
    assert.equal(zone.startOfDay(day), instant);
    assert.doesNotThrow(() => assert.equal(storedScalar(dateText(day), { type: 'date' }, zone), day));
  },
  r(text) {
    const rule = ruleTerms(text);
    if (rule === null) return assert.match(text, /^\s*\*?\s*$/);
    const [{ operator, values }] = rule;
    assert.ok(values.every((value) => value !== '' && value === value.trim() && text.includes(value)));
    const written = ruleSigns[operator] + values.join(operator === 'between' ? ' .. ' : '|');
    assert.doesNotThrow(() => assert.deepEqual(ruleTerms(written), rule));
  },
  // The core reads the words of these two, and text_fuzzer.cpp checks what it makes of them.
  h: (text) => assert.match(ruleText('hours', text), /^[\S \n]+$/),
  w: (text) => assert.match(ruleText('checkInDays', text), /^[\S \n]+$/),
};

async function applyChanges(snapshot, changes) {
  const book = await open(snapshot);
  try {
    book.apply(changes);
  } catch (error) {
    if (!(error instanceof RatebookError)) throw error;
    assert.doesNotMatch(error.message, /cannot read the request/);
    assert.deepEqual(book.changes(), { format: 1 }, 'A refused change set changes nothing.');
    return error.message;
  }
  const other = await open(snapshot);
  try {
    other.apply(JSON.parse(JSON.stringify(book.changes())));
  } catch (error) {
    // A net difference leaves out a resource that came and went, though its reservations stay.
    if (error.code === 'UNKNOWN_RESOURCE' && changes.resources?.remove?.length > 0) return error.code;
    throw error;
  }
  assert.deepEqual(other.changes(), book.changes());
  return JSON.stringify(book.changes()).replaceAll('"', '');
}

/** Gives what came of the input, less its particulars, so that the mutator can tell a new kind of outcome. */
async function tryInput(input) {
  const [kind, text] = [input[0], input.slice(1)];
  const shapeOf = (outcome) =>
    kind + outcome.replace(/"(\\.|[^"])*"/g, '').replace(/[\p{L}\d]{2,}/gu, (word) => word.length % 4);
  try {
    if (snapshots[kind]) return shapeOf(await applyChanges(snapshots[kind], JSON.parse(text)));
    parsers[kind]?.(text);
    return parsers[kind] ? shapeOf(text.slice(0, 30)) : '';
  } catch (error) {
    if (error instanceof ValueFault) return shapeOf(error.message);
    if (error instanceof SyntaxError && snapshots[kind]) return '';
    throw error;
  }
}

await runFuzzer(tryInput);
