import { readFileSync } from 'node:fs';
import { parquetMetadata } from 'hyparquet';
import { ByteWriter, parquetWriteBuffer } from 'hyparquet-writer';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { serializeTCompactProtocol } from 'hyparquet-writer/src/thrift.js';

/** A file that another program wrote. */
export const sampleFile = (name) => readFileSync(`tests/fixtures/files/${name}`);

/** A Parquet file of `{ name: values | { data, type, encoding } }`. */
export function parquet(columns, options = {}) {
  const columnData = Object.entries(columns).map(([name, data]) => ({
    name,
    ...(Array.isArray(data) ? { data } : data),
  }));
  return Buffer.from(parquetWriteBuffer({ columnData, statistics: false, ...options }));
}

function written(write) {
  const writer = new ByteWriter();
  write(writer);
  return Buffer.from(writer.getBuffer());
}

/** The file with its footer changed by `edit`. */
export function withFooter(bytes, edit) {
  const footer = parquetMetadata(bytes);
  const body = bytes.subarray(0, -8 - footer.metadata_length);
  edit(footer);
  return Buffer.concat([body, written((writer) => writeMetadata(writer, footer)), Buffer.from('PAR1')]);
}

/** A file of one optional column, `n`, whose one page has these bytes and claims so many rows. */
export function onePage(
  body,
  { rows = 1, size = body.length, codec = 'UNCOMPRESSED', crc, encoding = 0 } = {},
) {
  const page = { field_1: rows, field_2: encoding, field_3: 3, field_4: 3 };
  const header = { field_1: 0, field_2: size, field_3: body.length, field_4: crc, field_5: page };
  const chunk = Buffer.concat([
    written((writer) => serializeTCompactProtocol(writer, header)),
    Buffer.from(body),
  ]);
  const model = parquet({ n: { data: [1], type: 'INT32', nullable: true, offsetIndex: false } });
  const footer = model.subarray(-8 - model.readUInt32LE(model.length - 8));
  return withFooter(Buffer.concat([Buffer.from('PAR1'), chunk, footer]), (file) => {
    const [group] = file.row_groups;
    file.num_rows = group.num_rows = BigInt(rows);
    const place = { dictionary_page_offset: undefined, data_page_offset: 4n };
    Object.assign(group.columns[0].meta_data, place, { codec, total_compressed_size: BigInt(chunk.length) });
  });
}
