import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { build } from 'ratebook/build';
import { built, csv, places, refusal } from '../support/building.js';
import { collect } from '../support/rows.js';

const titled = ['Spring list', 'plan,amount', 'basic,5'];
const clean = titled.slice(1);

/** What `work` prints with `console.warn`. */
async function printed(t, work) {
  const warn = t.mock.method(console, 'warn', () => {});
  await work();
  warn.mock.restore();
  return warn.mock.calls.map((call) => call.arguments.join(' '));
}

describe('a warning', () => {
  test('is printed when nobody listens', async (t) => {
    const lines = await printed(t, () => build({ prices: { source: csv(titled) } }));
    assert.equal(lines.length, 1);
    assert.match(lines[0], /^Ratebook: test\.csv, line 2: .*headerRow/);
  });

  test('is printed when a table is iterated directly', async (t) => {
    assert.match((await printed(t, () => collect(csv(titled)))).join(), /line 2: .*headerRow/);
  });

  test('goes only to onWarning, with its place', async (t) => {
    const lines = await printed(t, async () => {
      const { warnings } = await built({ prices: { source: csv(titled) } });
      assert.deepEqual(
        warnings.map(({ file, line }) => [file, line]),
        [['test.csv', 2]],
      );
    });
    assert.deepEqual(lines, []);
  });
});

describe('a strict build', () => {
  const emptyRange = {
    source: csv(['Spring list', 'low,high,amount', '1,5,9', '5,5,8']),
    conditions: [{ name: 'seats', from: 'low', to: 'high' }],
  };

  test('fails with every warning as a fault, and tells no listener', async () => {
    const error = await refusal({ strict: true, prices: emptyRange, onWarning: assert.fail });
    assert.deepEqual(places(error), ['2:undefined', '4:high']);
    assert.deepEqual([error.file, error.line], ['test.csv', 2]);
    assert.match(error.message, /line 2: took.*\n.*line 4, column "high": the range.*\n.*strict/);
    assert.match(error.faults[1].message, /^the range ends/);
  });

  test('lists the first 20 warnings, and counts the rest', async () => {
    const names = Array.from({ length: 25 }, () => '');
    const source = csv([`amount,${names}`, `5,${names.map(() => 'x')}`], { headerRow: 1 });
    const error = await refusal({ strict: true, prices: { source, conditions: [] } });
    assert.equal(error.faults.length, 20);
    assert.match(error.message, /first 20 of 25/);
  });

  test('fails on a warning of its last step', async () => {
    const stay = { from: '2027-03-01', to: '2027-03-05' };
    const source = ['a', 'b'].map((id) => ({ id, resource: 'loft', ...stay }));
    const error = await refusal({ strict: true, calendar: { ...stay, reservations: { source } } });
    assert.match(error.faults[0].message, /overbooked/);
  });

  test('that fails for another cause still gives its warnings', async () => {
    const heard = [];
    const prices = { source: csv([...titled, 'pro,free']) };
    const error = await refusal({ strict: true, prices, onWarning: ({ line }) => heard.push(line) });
    assert.deepEqual([places(error), heard], [['4:amount'], [2]]);
  });

  test('of a clean or settled file gives the usual bytes', async () => {
    const usual = await build({ prices: { source: csv(clean) } });
    for (const source of [csv(clean), csv(titled, { headerRow: 2 })])
      assert.deepEqual(await build({ strict: true, prices: { source } }), usual);
  });

  test('is asked for with true or false', async () => {
    assert.match((await refusal({ strict: 'yes' })).message, /strict must be true or false/);
  });
});

test('a long build lets timers run on a host without MessageChannel', async (t) => {
  const channel = Object.getOwnPropertyDescriptor(globalThis, 'MessageChannel');
  delete globalThis.MessageChannel;
  t.after(() => Object.defineProperty(globalThis, 'MessageChannel', channel));
  let clock = 0;
  t.mock.method(performance, 'now', () => (clock += 1000));
  const events = [];
  const onProgress = ({ phase }) => {
    if (phase === 'index') setTimeout(() => events.push('timer'));
  };
  await build({ prices: { source: [{ amount: 1 }] }, onProgress });
  assert.deepEqual(events, ['timer']);
});
