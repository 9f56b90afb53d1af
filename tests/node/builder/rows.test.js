import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { readTable } from 'ratebook/build';
import { built, csv, places, refusal } from '../support/building.js';
import { refused, rowsOf } from '../support/rows.js';

const priceRows = async (source) => (await built({ prices: { source } })).book.prices.list();

const sources = {
  objects: (rows) => rows,
  JSON: (rows) => readTable(Buffer.from(JSON.stringify(rows))),
  'JSON Lines': (rows) => readTable(Buffer.from(rows.map((row) => JSON.stringify(row)).join('\n'))),
};

for (const [kind, sourceOf] of Object.entries(sources)) {
  describe(`keys of ${kind}`, () => {
    test('are one column in any letter case or padding', async () => {
      const source = sourceOf([
        { id: 'x', plan: 'a', amount: 5 },
        { ID: 'y', Plan: 'b', Amount: 6 },
        { ' PLAN ': 'c', amount: 7, 'id ': 'z' },
      ]);
      const { book } = await built({ prices: { source, conditions: ['plan'] } });
      assert.deepEqual(book.prices.list(), [
        { id: 'x', plan: 'a', amount: '5' },
        { id: 'y', plan: 'b', amount: '6' },
        { id: 'z', plan: 'c', amount: '7' },
      ]);
      assert.equal(book.prices.find({ plan: 'd' }).status, 'none');
    });

    test('stay apart where one row holds both', async () => {
      const rows = await priceRows(
        sourceOf([
          { m: 1, amount: 5 },
          { M: 2, m: 3, amount: 6 },
          { M: 4, amount: 7 },
        ]),
      );
      assert.deepEqual(
        rows.map(({ m, M }) => [m, M]),
        [
          [1, null],
          [3, 2],
          [null, 4],
        ],
      );
    });

    test('cannot part once they have shared a column', async () => {
      const source = sourceOf([
        { amount: 5, m: 1 },
        { amount: 6, x: 1, M: 2 },
        { amount: 7, m: 3 },
        { amount: 8, m: 4, M: 5 },
      ]);
      const { faults } = await refusal({ prices: { source } });
      assert.equal(faults.length, 1);
      assert.match(faults[0].message, /both "m" and "M"/);
    });
  });
}

test('readTable gives one key for the spellings of a JSON file', async () => {
  assert.deepEqual(await rowsOf('[{"plan":"a"},{"Plan":"b"}]'), [{ plan: 'a' }, { plan: 'b' }]);
  await refused('[{"plan":"a","plan ":"b"}]', { message: /"plan" twice/ });
});

describe('rows that inherit', () => {
  class Entity {
    id = 'p';
    get plan() {
      return 'overridden';
    }
    get term() {
      return 12;
    }
    get save() {
      return () => {};
    }
    set secret(_value) {}
    toString() {
      return 'a price';
    }
  }
  class Price extends Entity {
    #plan = 'b';
    amount = 2;
    get plan() {
      return this.#plan;
    }
  }
  const expected = [{ id: 'p', amount: '2', plan: 'b', term: 12 }];

  test('give the getters of their classes, and no methods', async () => {
    assert.deepEqual(await priceRows([new Price()]), expected);
  });

  test('give the defaults of their prototype', async () => {
    const row = Object.assign(Object.create({ plan: 'b', term: 12, amount: 1 }), { id: 'p', amount: 2 });
    assert.deepEqual(await priceRows([row]), expected);
  });

  test("give nothing of another context's Object.prototype", async () => {
    const rows = runInNewContext("Object.prototype.x = 1; [{ id: 'p', amount: 2, plan: 'b', term: 12 }]");
    assert.deepEqual(await priceRows(rows), expected);
  });

  test('are faults where a getter throws', async () => {
    class Detached extends Price {
      get term() {
        throw new Error('not loaded');
      }
      id = 'q';
    }
    const error = await refusal({ prices: { source: [new Price(), new Detached()] } });
    assert.deepEqual(places(error), ['2:term']);
    assert.match(error.message, /getter threw "not loaded"/);
  });
});

describe('resources with no id column', () => {
  const source = csv(['room,beds', '2,1', '1,5']);
  const bounds = { from: '2027-01-01', to: '2028-01-01' };
  const reservations = { source: csv(['id,resource,from,to', 'x,1,2027-01-01,2027-01-05']) };
  const users = {
    reservations: { calendar: { ...bounds, reservations } },
    days: { calendar: { days: { source: csv(['resource,date,available', '1,2027-01-01,t']) } } },
    ical: {
      calendar: { ...bounds, ical: [{ resource: '1', source: 'BEGIN:VCALENDAR\r\nEND:VCALENDAR\r\n' }] },
    },
    stays: {
      calendar: bounds,
      prices: { source: csv(['room,date,amount', '1,,80']) },
      stays: { resource: 'room', date: 'date' },
    },
  };
  for (const [user, options] of Object.entries(users)) {
    test(`are not found by row number for ${user}`, async () => {
      const { message } = await refusal({ resources: { source }, ...options });
      assert.match(message, /Set resources\.id .*"room", "beds"/);
    });
  }

  test('are found by the column that resources.id names', async () => {
    const { book } = await built({ resources: { source, id: 'room' }, ...users.reservations });
    assert.deepEqual(book.resources.list({ free: { from: '2027-01-02', to: '2027-01-03' } }), [
      { room: '2', beds: 1 },
    ]);
  });

  test('are numbered where nothing names them', async () => {
    const { book } = await built({ resources: { source }, calendar: bounds });
    assert.equal(book.resources.get('1').room, 2);
  });
});
