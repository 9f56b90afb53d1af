import { RatebookError } from '../errors.js';
import { limits } from '../limits.js';
import type { Scalar } from '../values/cell.js';
import type { Rule } from '../values/rule.js';
import { enums } from './boundary.js';
import { codesOf, type EnumName, type Member } from './enums.js';

const encoder = new TextEncoder();
const tags = codesOf('Tag');
/** Below this length, copying ASCII by hand beats a call to the encoder. */
const shortText = 64;

function allocate(size: number, needed: number): Uint8Array<ArrayBuffer> {
  try {
    if (needed <= limits.snapshotBytes) return new Uint8Array(Math.min(size, limits.snapshotBytes));
  } catch {
    // The host has no memory for it, which is the same fault.
  }
  throw new RatebookError('LIMIT_EXCEEDED', 'The data is too large to hold. Use less of it at once.');
}

/** The bytes of a request, as src/wire/decode.h reads them. */
export class Request {
  #bytes = new Uint8Array(1024);
  #view = new DataView(this.#bytes.buffer);
  length = 0;

  get capacity(): number {
    return this.#bytes.length;
  }

  written(from = 0, to = this.length): Uint8Array {
    return this.#bytes.subarray(from, to);
  }

  /** Makes room for `size` more bytes, and gives where they start. */
  #take(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.#bytes.length) {
      const larger = allocate(Math.max(this.length, Math.ceil(this.#bytes.length * 1.5)), this.length);
      larger.set(this.#bytes);
      this.#bytes = larger;
      this.#view = new DataView(larger.buffer);
    }
    return at;
  }

  u8(value: number): this {
    const at = this.#take(1);
    this.#bytes[at] = value;
    return this;
  }

  flag(value: unknown): this {
    return this.u8(value ? 1 : 0);
  }

  u32(value: number): this {
    return this.setU32(this.#take(4), value);
  }

  /** Fills in a count that was not known when its place was written. */
  setU32(at: number, value: number): this {
    this.#view.setUint32(at, value, true);
    return this;
  }

  f64(value: number): this {
    const at = this.#take(8);
    this.#view.setFloat64(at, value, true);
    return this;
  }

  bytes(data: ArrayBufferView): this {
    const at = this.#take(data.byteLength);
    this.#bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), at);
    return this;
  }

  text(text: string): this {
    const at = this.#take(4 + text.length * 3) + 4;
    const bytes = this.#bytes;
    let size = 0;
    if (text.length < shortText) {
      for (; size < text.length; size++) {
        const unit = text.charCodeAt(size);
        if (unit >= 0x80) break;
        bytes[at + size] = unit;
      }
    }
    if (size < text.length) size = encoder.encodeInto(text, bytes.subarray(at)).written;
    this.length = at + size;
    return this.setU32(at - 4, size);
  }

  /** A count, then each item. */
  list<Item>(items: readonly Item[], write: (item: Item, index: number) => unknown): this {
    this.u32(items.length);
    for (let index = 0; index < items.length; index++) write(items[index] as Item, index);
    return this;
  }

  /** The same for numbers of 32 bits. */
  numbers(numbers: Uint32Array): this {
    return this.u32(numbers.length).bytes(numbers);
  }

  /** Whether there is an item, then the item. Null and undefined are none. */
  optional<Item>(item: Item | null | undefined, write: (item: Item) => unknown): this {
    if (item === null || item === undefined) return this.flag(false);
    this.flag(true);
    write(item);
    return this;
  }

  member<Name extends EnumName>(name: Name, member: Member<Name>): this {
    return this.u8((enums[name] as readonly string[]).indexOf(member));
  }

  /** `isText` tells a string field's value from a decimal's. */
  value(value: Scalar | null, isText: boolean): this {
    if (value === null) return this.u8(tags.null);
    if (typeof value === 'number') return this.u8(tags.whole).f64(value);
    return this.u8(isText ? tags.text : tags.decimal).text(value);
  }

  /** Plain decimal text, as an amount that is a percentage. */
  percentage(decimal: string): this {
    return this.u8(tags.percent).text(decimal);
  }

  rule(rule: Rule<Scalar | null>, isText: boolean): this {
    return this.list(rule, ({ operator, values }) => {
      this.member('Operator', operator).list(values, (value) => this.value(value, isText));
    });
  }

  /** A cell that is to be stored. */
  input(cell: Scalar | Rule<Scalar> | null, isText: boolean): this {
    return Array.isArray(cell) ? this.u8(tags.rule).rule(cell, isText) : this.value(cell, isText);
  }
}
