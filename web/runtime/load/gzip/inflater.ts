// Deflate (RFC 1951) is a series of blocks. A block holds plain bytes, or Huffman codes that each stand for a byte
// or for a copy of earlier output: "abcabcab" is a, b, c, then "5 bytes from 3 back".
import { type BitInput, DamagedGzip } from './bit-input.js';
import { PrefixCode } from './prefix-code.js';

const [stored, fixed, dynamic] = [0, 1, 2];
const endOfBlock = 256;
const longestCopy = 258;
const farthestCopy = 32_768;
const fullAt = farthestCopy + 65_536;

const repeated = (value: number, count: number): number[] => Array(count).fill(value);
const fixedSymbolLengths = [...repeated(8, 144), ...repeated(9, 112), ...repeated(7, 24), ...repeated(8, 8)];
const lengthCodeOrder = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** Lengths and distances are like floats: the symbol has the size and `precision` top bits, and the rest follow. */
function readScaled(input: BitInput, symbol: number, precision: number): number {
  const extraBits = (symbol >>> precision) - 1;
  if (extraBits <= 0) return symbol;
  const top = (1 << precision) | (symbol & ((1 << precision) - 1));
  return (top << extraBits) | input.read(extraBits);
}

/** Unpacks deflate streams, and leaves the input at the byte after each. */
export class Inflater {
  readonly #input: BitInput;
  readonly #symbols = new PrefixCode();
  readonly #distances = new PrefixCode();
  /** The output that a copy can still reach, then the output that was not handed over yet. */
  readonly #window = new Uint8Array(fullAt + longestCopy);
  #filled = 0;
  #storedLeft = 0;

  constructor(input: BitInput) {
    this.#input = input;
  }

  /** The contents of the next stream, piece by piece. */
  async *unpack(): AsyncGenerator<Uint8Array> {
    const input = this.#input;
    let handedOver = 0;
    this.#filled = 0;
    for (let isLast = false; !isLast; ) {
      await input.refill();
      isLast = input.read(1) === 1;
      const kind = input.read(2);
      this.#readHeader(kind);
      while (!(kind === stored ? this.#copyStored() : this.#decode())) {
        await input.refill();
        if (this.#filled < fullAt) continue;
        yield this.#window.slice(handedOver, this.#filled);
        this.#window.copyWithin(0, this.#filled - farthestCopy, this.#filled);
        this.#filled = handedOver = farthestCopy;
      }
    }
    input.skipToByte();
    await input.refill();
    yield this.#window.slice(handedOver, this.#filled);
  }

  #readHeader(kind: number): void {
    const input = this.#input;
    if (kind === stored) {
      input.skipToByte();
      this.#storedLeft = input.read(16);
      if ((this.#storedLeft ^ input.read(16)) !== 0xffff) throw new DamagedGzip('a block has two lengths');
    } else if (kind === fixed) {
      this.#symbols.assign(fixedSymbolLengths);
      this.#distances.assign(repeated(5, 30));
    } else if (kind === dynamic) {
      const [symbols, distances] = [input.read(5) + 257, input.read(5) + 1];
      const lengths = this.#readCodeLengths(symbols + distances);
      this.#symbols.assign(lengths.slice(0, symbols));
      this.#distances.assign(lengths.slice(symbols));
    } else throw new DamagedGzip('a block is of no known kind');
  }

  /** The lengths are themselves coded, and the symbols from 16 stand for runs of them. */
  #readCodeLengths(count: number): number[] {
    const input = this.#input;
    const ownLengths = repeated(0, lengthCodeOrder.length);
    for (const symbol of lengthCodeOrder.slice(0, input.read(4) + 4)) ownLengths[symbol] = input.read(3);
    const code = this.#symbols.assign(ownLengths);
    const lengths: number[] = [];
    while (lengths.length < count) {
      const symbol = code.read(input);
      if (symbol < 16) lengths.push(symbol);
      else if (symbol === 16) lengths.push(...repeated(lengths.at(-1) ?? 0, 3 + input.read(2)));
      else lengths.push(...repeated(0, symbol === 17 ? 3 + input.read(3) : 11 + input.read(7)));
    }
    if (lengths.length > count) throw new DamagedGzip('a block has too many codes');
    return lengths;
  }

  /** This and `#decode` give true at the end of the block, and false when they need input or room. */
  #copyStored(): boolean {
    for (; this.#storedLeft > 0; this.#storedLeft--) {
      if (this.#input.isLow || this.#filled >= fullAt) return false;
      this.#window[this.#filled++] = this.#input.read(8);
    }
    return true;
  }

  #decode(): boolean {
    const input = this.#input;
    while (!input.isLow && this.#filled < fullAt) {
      const symbol = this.#symbols.read(input);
      if (symbol === endOfBlock) return true;
      if (symbol < endOfBlock) this.#window[this.#filled++] = symbol;
      else {
        const length = symbol === 285 ? longestCopy : 3 + readScaled(input, symbol - 257, 2);
        this.#copyEarlier(length, 1 + readScaled(input, this.#distances.read(input), 1));
      }
    }
    return false;
  }

  #copyEarlier(length: number, distance: number): void {
    const window = this.#window;
    const start = this.#filled;
    if (length > longestCopy || distance > Math.min(start, farthestCopy))
      throw new DamagedGzip('a copy is out of range');
    this.#filled += length;
    // Byte by byte, because a copy may overlap what it writes.
    for (let at = start; at < start + length; at++) window[at] = window[at - distance] as number;
  }
}
