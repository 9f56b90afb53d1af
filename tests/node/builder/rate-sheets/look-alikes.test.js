// Sheets that read as something other than their authors mean.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, readTable } from 'ratebook/build';

async function warningsOf(text, readOptions, options) {
  const messages = [];
  const source = readTable(new TextEncoder().encode(text), readOptions);
  await build({ prices: { source, ...options }, onWarning: ({ message }) => messages.push(message) });
  return messages.join('\n');
}

test('a second grid under another corner gets a warning, and a spacer row does not', async () => {
  const grid = { grid: { down: ['size'], across: ['band'] } };
  const keep = { noPrice: 'keep' };
  for (const text of [
    'Cars,1 DAY,2-3 DAYS\nMini,30,27\n\nVans,1-2 DAYS,3+ DAYS\nTransit,60,50\n',
    'Letters,1,2,5\n1,3,4,6\n\nParcels,10,20,30\n2,7,8,9\n',
    ',60,90\n100,41,48\n\n,120,150\n200,56,64\n',
  ])
    assert.match(await warningsOf(text, grid, keep), /header of another grid/);
  assert.doesNotMatch(await warningsOf('Drop,60,90\n100,41,48\n\n200,56,64\n', grid, keep), /another grid/);
});

test('a shortened list of UK districts gets a warning', async () => {
  const conditions = [{ name: 'zip', prefix: true }];
  const warned = (cell) => warningsOf(`zip,amount\n"${cell}",9\n*,5\n`, {}, { conditions });
  for (const cell of ['AB31-38, 41-56', 'PA20 to PA38', 'PA20+', 'PH49/50', 'AB31 AB32'])
    assert.match(await warned(cell), /takes no UK postcode/);
  assert.equal(await warned('AB31-38, AB41..AB56, BT1 0'), '');
});

test('"and" makes a band only after a lower end', async () => {
  const conditions = [{ name: 'size', bands: true }];
  const read = (cell) => warningsOf(`size,amount\n${cell},9\n`, {}, { conditions });
  await assert.rejects(read('1 and 3'), { code: 'INVALID_INPUT' });
  assert.equal(await read('between 1 and 3'), '');
});
