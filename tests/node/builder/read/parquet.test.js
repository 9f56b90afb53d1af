import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { readTable } from 'ratebook/build';
import { built, places, refusal, typesOf } from '../../support/building.js';
import { onePage, parquet, sampleFile, withFooter } from '../../support/parquet.js';
import { collect, readingOf, refused, rowsOf } from '../../support/rows.js';

const damaged = { message: /Parquet file is cut short or damaged/ };
const tooLarge = (message) => ({ code: 'LIMIT_EXCEEDED', message });
const column = async (bytes) => (await rowsOf(bytes)).map(({ n }) => n);
const typed = (element, data) =>
  parquet(
    { n: data },
    {
      schema: [
        { name: 'root', num_children: 1 },
        { name: 'n', repetition_type: 'OPTIONAL', ...element },
      ],
    },
  );

describe('a Parquet file', () => {
  test('gives the same rows in each codec, from each writer', async () => {
    const expected = Array.from({ length: 300 }, (_, at) => ({
      sku: `s${at}`,
      size: at % 7 === 0 ? null : ['S', 'M', 'Köln'][at % 3],
      amount: at * 1.25,
      even: at % 2 === 0,
      big: at * 1_000_003,
    }));
    const names = ['snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw', 'v2'].map((name) => `duckdb-${name}`);
    const files = [...names, 'arrow-v2'].map((name) => sampleFile(`${name}.parquet`));
    for (const bytes of [...files, gzipSync(files[0])]) {
      const rows = await rowsOf(bytes);
      assert.deepEqual(
        rows.map((row) => ({ ...row, amount: Number(row.amount) })),
        expected,
      );
    }
  });

  test('keeps every digit of its numbers and times', async () => {
    assert.deepEqual(await rowsOf(sampleFile('duckdb-types.parquet')), [
      {
        small: '12.50',
        long: '9007199254740.993',
        wide: '-12.5000',
        id: '9007199254740993',
        u64: '18446744073709551615',
        u32: 4294967295,
        i8: -5,
        single: 19.99,
        double: 0.30000000000000004,
        nan: 'NaN',
        day: '2027-03-01',
        forever: 'infinity',
        local: '1969-12-31T23:59:59.999999',
        instant: '2027-03-01T11:00:00Z',
        nanos: '2027-03-01T12:00:00.123456789',
        millis: '2027-03-01T00:00:00',
        time: '22:00',
        seconds: '06:00:01.500',
        uuid: '00112233-4455-6677-8899-aabbccddeeff',
        enum: 'b',
        padded: 'x',
        empty: null,
        null: null,
      },
    ]);
  });

  test('builds, with local times in the zone of the book', async () => {
    const source = sampleFile('duckdb-types.parquet');
    const prices = { source, amount: 'long', conditions: [{ name: 'at', from: 'day', through: 'forever' }] };
    const { book } = await built({ timeZone: 'Europe/Berlin', prices });
    const { price } = book.prices.find({ at: '2090-01-01' });
    assert.deepEqual(
      [price.long, price.id, price.instant, price.millis].map((cell) => cell.toJSON?.() ?? cell),
      ['9007199254740.993', '9007199254740993', '2027-03-01T11:00:00.000Z', '2027-02-28T23:00:00.000Z'],
    );
    assert.equal(typesOf(book, 'prices').day, 'date');
  });

  test('with the types of older writers is read alike', async () => {
    const noon = new Date('2027-03-01T12:00:00Z');
    for (const [element, value, cell] of [
      [{ type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' }, noon, '2027-03-01T12:00:00Z'],
      [{ type: 'INT32', converted_type: 'TIME_MILLIS' }, 3_600_000, '01:00'],
      [{ type: 'BYTE_ARRAY', converted_type: 'DECIMAL', scale: 3, precision: 9 }, -0.005, '-0.005'],
      [{ type: 'BYTE_ARRAY' }, Buffer.from('Köln'), 'Köln'],
    ])
      assert.deepEqual(await column(typed(element, [value, null])), [cell, null]);
    const int96 = Buffer.alloc(18, 0);
    int96.set([2, 0, 0, 0, 2, 1]);
    int96.writeBigUInt64LE(1500n, 6);
    int96.writeUInt32LE(2_440_589, 14);
    const bytes = withFooter(onePage(int96), ({ schema, row_groups }) => {
      schema[1].type = row_groups[0].columns[0].meta_data.type = 'INT96';
    });
    assert.deepEqual(await column(bytes), ['1970-01-02T00:00:00.000001500Z']);
  });

  test('streams across pages and row groups, and numbers its rows', async () => {
    const n = Array.from({ length: 30_000 }, (_, at) => (at % 11 === 0 ? null : at));
    const amount = n.map((_, at) => (at === 20_000 ? 'POA' : String(at % 5)));
    const source = parquet({ n, amount }, { rowGroupSize: 19_000, pageSize: 5000 });
    assert.deepEqual(await column(source), n);
    assert.ok((await collect(readTable(source).batches())).every(({ rows }) => rows.length < 10_000));
    assert.deepEqual(places(await refusal({ prices: { source } })), ['20001:amount']);
  });

  test('with no rows has its columns', async () => {
    const [batch] = await collect(readTable(parquet({ n: { data: [], type: 'INT32' } })).batches());
    assert.deepEqual([batch.columns, batch.rows], [['n'], []]);
  });

  test('names a column that it cannot give', async () => {
    await refused(sampleFile('duckdb-nested.parquet'), {
      column: 'list',
      message: /is nested.*--skip-columns list/,
    });
    await refused(onePage([0], { codec: 'LZO' }), { column: 'n', message: /packed with LZO/ });
    await refused(onePage([2, 0, 0, 0, 2, 1], { encoding: 10 }), { message: /encoding ALP/ });
    await refused(typed({ type: 'BYTE_ARRAY' }, [Uint8Array.of(0xff)]), { message: /not UTF-8/ });
    await refused(parquet({ n: [1], 'n ': [2] }), { message: /two columns have this name/ });
  });

  test('leaves skipped columns unread', async () => {
    const bytes = sampleFile('duckdb-nested.parquet');
    await refused(
      bytes,
      { column: 'span', message: /type, INTERVAL, is not read/ },
      { skipColumns: ['list', 'record'] },
    );
    assert.deepEqual(await rowsOf(bytes, { skipColumns: ['List', 'record', 'span', 'bytes'] }), [
      { sku: 'a', amount: 5 },
    ]);
  });

  test('points out the index of a data frame', async () => {
    const { warnings } = await readingOf(parquet({ n: [1], __index_level_0__: [7] }));
    assert.match(warnings.join(), /index of a data frame/);
  });

  test('is told from text, and refuses the options of text', async () => {
    assert.deepEqual(await rowsOf('PAR1,PARENT\na,1\n'), [{ PAR1: 'a', PARENT: '1' }]);
    await refused('a,b\n', { message: /not a Parquet file/ }, { format: 'parquet' });
    await refused(Buffer.from('PARE\x20\0\0\0abc'), { message: /encrypted/ });
    await refused(parquet({ n: [1] }), { message: /remove the option headerRow/ }, { headerRow: 2 });
  });
});

describe('a Parquet file that claims more than it has', () => {
  const seven = [2, 0, 0, 0, 2, 1, 7, 0, 0, 0];
  const varint = (value) =>
    value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
  const nulls = (count) => [varint(count * 2).length + 1, 0, 0, 0, ...varint(count * 2), 0];

  test('is refused wherever it is cut', async () => {
    const bytes = sampleFile('duckdb-zstd.parquet');
    for (let length = 5; length < bytes.length; length += 97)
      await refused(bytes.subarray(0, length), damaged);
  });

  test('in its footer', async () => {
    const claim = (rows) =>
      withFooter(parquet({ n: [1, 2] }), (footer) => {
        footer.num_rows = footer.row_groups[0].num_rows = rows;
      });
    await refused(claim(3n), damaged);
    await refused(claim(1n), damaged);
    await refused(claim(2n ** 40n), tooLarge(/50000000 rows/));
    await refused(
      withFooter(parquet({ n: [1] }), (footer) => footer.row_groups.pop()),
      damaged,
    );
    const lists = Buffer.from([
      0x15,
      2,
      0x19,
      ...Array(40)
        .fill([0xf9, ...varint(33_000_000)])
        .flat(),
    ]);
    await refused(
      Buffer.concat([Buffer.from('PAR1'), lists, Buffer.of(lists.length, 0, 0, 0), Buffer.from('PAR1')]),
      damaged,
    );
  });

  test('in a page', async () => {
    assert.deepEqual(await column(onePage(seven)), [7]);
    await refused(onePage(seven, { crc: 1 }), damaged);
    await refused(onePage([2, 0, 0, 0, 4, 1, 7, 0, 0, 0], { rows: 2 }), damaged);
    await refused(onePage(nulls(2 ** 30 - 1)), damaged);
    // An index with no dictionary, then a run of a billion indexes, then blocks of a negative size.
    await refused(onePage([2, 0, 0, 0, 2, 1, 1, 2, 0], { encoding: 8 }), damaged);
    await refused(onePage([2, 0, 0, 0, 2, 1, 1, ...varint(2 ** 31 - 2), 0], { encoding: 8 }), damaged);
    await refused(
      onePage([2, 0, 0, 0, 4, 1, ...varint(2 ** 32 - 8), 1, 2, 0, 0, 2], { encoding: 5, rows: 2 }),
      damaged,
    );
  });

  test('or has more than it claims', async () => {
    for (const [codec, pack] of [
      ['GZIP', gzipSync],
      ['BROTLI', brotliCompressSync],
    ]) {
      assert.deepEqual(await column(onePage(pack(Buffer.from(seven)), { codec, size: 10 })), [7]);
      await refused(
        onePage(pack(Buffer.from([...seven, ...Array(9999).fill(0)])), { codec, size: 10 }),
        damaged,
      );
    }
  });

  test('stays within the limits', async () => {
    await refused(onePage(seven, { codec: 'ZSTD', size: 2 ** 30 }), tooLarge(/250 times/));
    await refused(onePage(nulls(4e7), { rows: 4e7 }), tooLarge(/250 times/));
    await refused(onePage(nulls(20_000_001), { rows: 20_000_001 }), tooLarge(/20000000 cells at once/));
    await refused(parquet({ n: ['x'.repeat(65_537)] }), tooLarge(/65536 characters/));
    await refused(
      parquet(Object.fromEntries(Array.from({ length: 1025 }, (_, at) => [`c${at}`, [1]]))),
      tooLarge(/1024 columns/),
    );
  });
});
