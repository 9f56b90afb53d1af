import type { ColumnMetaData, Encoding, SchemaElement } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { ValueFault } from '../../../runtime/errors.js';
import { crc32 } from '../../../runtime/load/gzip/crc32.js';
import type { Unpacking } from '../unpack.js';
import type { ToCell } from './cells.js';
import {
  type ByteReader,
  checkDeltas,
  checkHeader,
  checkRuns,
  readerOf,
  sharedBytes,
  within,
} from './claims.js';
import { copied, type Unpack } from './codecs.js';

type PageHeader = ReturnType<typeof parquetHeader>;

/** A column that is read. */
export interface Column {
  name: string;
  element: SchemaElement;
  toCell: ToCell;
}

/** What the columns of a file share. */
export interface PageSource {
  bytes: Uint8Array;
  unpacking: Unpacking;
  /** Hears how many more cells are about to be held, or how many fewer. Throws when they are too many. */
  hold(cells: number): void;
}

/** A page's parts, unpacked. `levels` says which of its cells hold a value. */
interface Page {
  count: number;
  encoding: Encoding;
  levels?: Uint8Array | undefined;
  values: Uint8Array;
}

/** The bytes that follow their own length. */
function counted(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(4, 4 + within(readerOf(bytes).view.getUint32(0, true), bytes.length - 4));
}

/** One column of one row group, which is decoded a page at a time. */
export class ColumnPages {
  readonly #bytes: Uint8Array;
  readonly #reader: ByteReader;
  #rowsLeft: number;
  #dictionary: unknown[] = [];
  #cells: unknown[] = [];
  #taken = 0;
  #held = 0;

  constructor(
    private readonly source: PageSource,
    private readonly column: Column,
    chunk: ColumnMetaData,
    private readonly unpack: Unpack,
    rows: number,
  ) {
    const { bytes } = source;
    const start = within(chunk.dictionary_page_offset || chunk.data_page_offset, bytes.length);
    this.#bytes = bytes.subarray(start, start + within(chunk.total_compressed_size, bytes.length - start));
    this.#reader = readerOf(this.#bytes);
    this.#rowsLeft = rows;
  }

  /** Writes its next cells into the rows, at a position. */
  async fill(rows: unknown[][], position: number): Promise<void> {
    for (const row of rows) {
      while (this.#taken === this.#cells.length) await this.#turnPage();
      row[position] = this.#cells[this.#taken++];
    }
  }

  async #turnPage(): Promise<void> {
    const reader = this.#reader;
    checkHeader(reader);
    const header = parquetHeader(reader);
    const end = reader.offset + within(header.compressed_page_size, this.#bytes.length - reader.offset);
    const packed = this.#bytes.subarray(reader.offset, end);
    reader.offset = end;
    if (header.crc !== undefined && header.crc !== crc32(0, packed))
      throw new RangeError('the checksum differs');
    const size = within(header.uncompressed_page_size, Infinity);
    this.source.unpacking.add(size);
    if (header.type === 'INDEX_PAGE') return;
    if (header.type === 'DICTIONARY_PAGE') {
      // Only booleans take less than a byte.
      const count = within(header.dictionary_page_header?.num_values, size + 1);
      this.source.hold(count);
      this.#dictionary = this.#cellsOf({
        count,
        encoding: 'PLAIN',
        values: await this.#unpacked(packed, size),
      });
      return;
    }
    const page = await this.#dataPage(header, packed, size);
    this.#rowsLeft -= page.count;
    this.source.hold(page.count - this.#held);
    this.#held = page.count;
    this.#cells = this.#cellsOf(page);
    this.#taken = 0;
  }

  async #unpacked(packed: Uint8Array, size: number, unpack = this.unpack): Promise<Uint8Array> {
    const bytes = size === 0 ? new Uint8Array() : await unpack(packed, size);
    if (bytes.length !== size) throw new RangeError('the page has another size');
    return bytes;
  }

  async #dataPage(header: PageHeader, packed: Uint8Array, size: number): Promise<Page> {
    const isOptional = this.column.element.repetition_type !== 'REQUIRED';
    const { data_page_header: first, data_page_header_v2: second } = header;
    if (header.type === 'DATA_PAGE' && first) {
      const page = { count: within(first.num_values, this.#rowsLeft), encoding: first.encoding };
      const bytes = await this.#unpacked(packed, size);
      if (!isOptional) return { ...page, values: bytes };
      if (first.definition_level_encoding !== 'RLE') throw unreadEncoding(first.definition_level_encoding);
      const levels = counted(bytes);
      return { ...page, levels, values: bytes.subarray(4 + levels.length) };
    }
    if (header.type !== 'DATA_PAGE_V2' || !second) throw new RangeError('the page is of no kind');
    const start = within(second.repetition_levels_byte_length, size);
    const end = start + within(second.definition_levels_byte_length, size - start);
    return {
      count: within(second.num_values, this.#rowsLeft),
      encoding: second.encoding,
      levels: isOptional ? packed.subarray(start, end) : undefined,
      values: await this.#unpacked(
        packed.subarray(end),
        size - end,
        second.is_compressed ? this.unpack : copied,
      ),
    };
  }

  #cellsOf({ count, encoding, levels, values }: Page): unknown[] {
    if (!levels) return this.#values(values, encoding, count);
    const isFilled = new Uint8Array(count);
    checkRuns(levels, 1, count);
    readRleBitPackedHybrid(readerOf(levels), 1, isFilled, levels.length);
    const filledCount = isFilled.reduce((sum, level) => sum + within(level, 1), 0);
    const filled = this.#values(values, encoding, filledCount);
    let next = 0;
    return filledCount === count ? filled : Array.from(isFilled, (level) => (level ? filled[next++] : null));
  }

  #values(bytes: Uint8Array, encoding: Encoding, count: number): unknown[] {
    if (count === 0) return [];
    const { element, toCell } = this.column;
    const isIndexed = encoding === 'PLAIN_DICTIONARY' || encoding === 'RLE_DICTIONARY';
    const isBoolean = element.type === 'BOOLEAN';
    if (isIndexed && !isBoolean) {
      if (bytes[0] !== 0) checkRuns(bytes.subarray(1), bytes[0] as number, count);
    } else if (encoding === 'RLE' && isBoolean) checkRuns(counted(bytes), 1, count);
    else if (encoding === 'DELTA_BYTE_ARRAY') this.source.unpacking.add(sharedBytes(bytes, count));
    else if (encoding === 'DELTA_BINARY_PACKED' || encoding === 'DELTA_LENGTH_BYTE_ARRAY')
      checkDeltas(readerOf(bytes));
    else if (encoding === 'BYTE_STREAM_SPLIT') within(count * (element.type_length || 1), bytes.length);
    else if (encoding !== 'PLAIN') throw unreadEncoding(encoding);
    // With no path in a schema, the library takes the bytes as values alone, with no levels before them.
    const decoder = { type: element.type, element, schemaPath: [] } as unknown as Parameters<
      typeof readDataPage
    >[2];
    const header = { num_values: count, encoding } as Parameters<typeof readDataPage>[1];
    const stored = readDataPage(bytes, header, decoder).dataPage;
    const dictionary = this.#dictionary;
    const cells: unknown[] = [];
    for (let at = 0; at < count; at++) {
      cells.push(
        isIndexed ? dictionary[within(stored[at], dictionary.length - 1)] : toCell(stored[at] as never),
      );
    }
    return cells;
  }
}

function unreadEncoding(encoding: Encoding | undefined): Error {
  if (!encoding) return new RangeError('the page has no encoding');
  return new ValueFault(`the column has the encoding ${encoding}, which is not read`);
}
