import { type BitInput, DamagedGzip } from './bit-input.js';

const longestCode = 15;

/**
 * A Huffman code, which deflate gives as the length of each symbol's code. Codes are handed out in counting order,
 * the short ones first: the lengths 2, 1, 2 mean 10, 0 and 11. A symbol is decoded by one look-up of the next bits.
 */
export class PrefixCode {
  /** For each value of the next `#width` bits: the symbol times 16, plus the length of its code. */
  readonly #table = new Uint16Array(1 << longestCode);
  #width = 0;

  /** A length of 0 marks a symbol that is not used. */
  assign(lengths: readonly number[]): this {
    this.#width = Math.max(...lengths);
    const size = 1 << this.#width;
    this.#table.fill(0, 0, size);
    for (let length = 1, code = 0; length <= this.#width; length++, code <<= 1) {
      for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1)) {
        if (code >= 1 << length) throw new DamagedGzip('a block has too many codes');
        const entry = (symbol << 4) | length;
        for (let at = reversed(code++, length); at < size; at += 1 << length) this.#table[at] = entry;
      }
    }
    return this;
  }

  read(input: BitInput): number {
    const entry = this.#table[input.peek(this.#width)] as number;
    if (entry === 0) throw new DamagedGzip('a code is unknown');
    input.skip(entry & 15);
    return entry >>> 4;
  }
}

/** Codes are stored with their highest bit first, unlike everything else. */
function reversed(code: number, length: number): number {
  let bits = 0;
  for (let at = 0; at < length; at++) bits = (bits << 1) | ((code >>> at) & 1);
  return bits;
}
