import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');

/** The constants of a TypeScript or C++ file whose values are plain arithmetic. */
function constantsOf(path) {
  const definitions = read(path).matchAll(/(\w+)(?::| =) (\d[\da-fx_' *<+-]*)[,;]/g);
  return Object.fromEntries(
    Array.from(definitions, ([, name, sum]) => [name, Function(`return ${sum.replace(/['_]/g, '')}`)()]),
  );
}

const lists = ['web/runtime/limits.ts', 'web/builder/read/limits.ts', 'src/base/limits.h'];
const others = [
  'web/runtime/open.ts',
  'web/builder/calendar/days.ts',
  'web/runtime/core/boundary.ts',
  'web/builder/collect/raw-column.ts',
];
const constants = Object.assign({}, ...[...others, ...lists].map(constantsOf));

/** For the start of each row of the page, the constants that hold its limit. */
const namesByRow = {
  'rows in a table': ['rows', 'kRows'],
  'fields in a table': ['fields', 'kFields'],
  'conditions of a table': ['conditions', 'kConditions'],
  lookups: ['lookups', 'kLookups'],
  adjustments: ['adjustments', 'kAdjustments'],
  'bands in one cell': ['bandsInList', 'kBandsInList'],
  'length of a cell': ['cellLength'],
  'days between': ['calendarDays', 'kCalendarDays'],
  seats: ['seats', 'kSeats'],
  'bytes of a snapshot': ['snapshotBytes', 'kSnapshotBytes'],
  'rows on a page': ['defaultRecordLimit'],
  'levels of': ['filterDepth', 'kFilterDepth'],
  'terms in': ['filterTerms'],
  'values in one': ['listLength'],
  'bytes of filter values': ['queryBytes'],
  'fields in `orderBy`': ['sortFields', 'kSortFields'],
  'length of a cursor': ['cursorLength'],
  slots: ['kSlots'],
  nights: ['kStayWindowNights'],
  'bytes of one result': ['kReplyBytes'],
  'length of a row': ['rowLength'],
  'bytes that gzip': ['unpackedBytes'],
  'bytes that it may': ['freelyUnpackedBytes'],
  'beyond those': ['unpackRatio'],
  'bytes of a workbook': ['workbookBytes'],
  'cells in a Parquet': ['pageCells'],
  'different values': ['mostDistinct'],
  'resources times dates': ['mostGridCells'],
  'bytes of an iCalendar': ['feedBytes'],
  occurrences: ['occurrences'],
};

test('docs/limits.md, the runtime and the core state the same limits', () => {
  const rows = [...read('docs/limits.md').matchAll(/^\| (.+) \| ([\d,]+) \|$/gm)];
  assert.equal(rows.length, Object.keys(namesByRow).length);
  for (const [start, names] of Object.entries(namesByRow)) {
    const stated = rows.find(([, what]) => what.startsWith(start))[2].replaceAll(',', '');
    for (const name of names) assert.equal(constants[name], Number(stated), name);
  }
});

test('no limit is missing from the page', () => {
  const listed = lists.flatMap((path) => Object.keys(constantsOf(path)));
  const stated = Object.values(namesByRow).flat();
  assert.deepEqual(
    listed.filter((name) => !stated.includes(name)),
    [],
  );
});
