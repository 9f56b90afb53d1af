import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { idsOf, resourceBook } from '../support/books.js';
import { times } from '../support/random.js';
import { limitCases } from './cases.js';

const child = fileURLToPath(new URL('./child.js', import.meta.url));

for (const [name, { limit, atLimit = true, megabytes = 400 }] of Object.entries(limitCases)) {
  test(`${name}: past ${limit} is LIMIT_EXCEEDED, within a cap on memory and time`, () => {
    // The time is there to end a hang, not to measure.
    const { status, signal, stdout, stderr } = spawnSync(
      process.execPath,
      ['--max-old-space-size=256', child, name],
      {
        encoding: 'utf8',
        timeout: 120_000,
      },
    );
    assert.equal(status, 0, `${signal}: ${stderr}`);
    const result = JSON.parse(stdout);
    if (atLimit) assert.deepEqual(result.at, { code: 'accepted' });
    for (const { code, message } of result.past) {
      assert.equal(code, 'LIMIT_EXCEEDED', message);
      assert.ok(message.length < 500, message);
    }
    assert.equal(result.stillThere, 'a');
    assert.ok(result.megabytes < megabytes, `It took ${result.megabytes} MB.`);
  });
}

test('the longest cursor that a book can give is within the limit', async () => {
  const longest = (last) => last.padStart(65_536, '語');
  const fields = times(16, (n) => `c${n}`);
  const rows = ['一', '二'].map((last) =>
    Object.fromEntries(['id', ...fields].map((name) => [name, longest(last)])),
  );
  const { resources } = await resourceBook(rows);
  const orderBy = fields.map((field) => ({ field }));
  const after = resources.search({ orderBy, first: 1 }).pageInfo.endCursor;
  assert.ok(idsOf(resources.search({ orderBy, after }))[0] === rows[1].id);
});
