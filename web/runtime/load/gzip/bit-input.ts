export type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The packed bytes are cut short, or are not what gzip writes. */
export class DamagedGzip extends Error {}

/** More than the longest thing that is read without a pause, which is a block's header. */
const lookAhead = 1024;
const stepBytes = 8192;

async function* inSteps(pieces: Pieces): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; at += stepBytes) yield piece.subarray(at, at + stepBytes);
  }
}

/** Reads a stream bit by bit, lowest first. Reads are synchronous, so call `refill` whenever `isLow`. */
export class BitInput {
  /** How many bytes have been taken from the stream. */
  taken = 0;
  readonly #steps: AsyncGenerator<Uint8Array>;
  readonly #bytes = new Uint8Array(2 * lookAhead + stepBytes);
  readonly #view = new DataView(this.#bytes.buffer);
  #length = 0;
  #position = 0;
  #lastSafePosition = -1;
  #ended = false;

  constructor(pieces: Pieces) {
    this.#steps = inSteps(pieces);
  }

  get isLow(): boolean {
    return this.#position > this.#lastSafePosition;
  }

  get isAtEnd(): boolean {
    return this.#ended && this.#position === this.#length * 8;
  }

  /** Throws if the reads so far went past the end of the stream. */
  async refill(): Promise<void> {
    if (!this.isLow) return;
    if (this.#position > this.#length * 8) throw new DamagedGzip('it ends too early');
    const used = this.#position >>> 3;
    this.#bytes.copyWithin(0, used, this.#length);
    this.#length -= used;
    this.#position -= used * 8;
    while (!this.#ended && this.#length <= lookAhead) {
      const step = await this.#steps.next();
      this.#ended = step.done === true;
      if (step.done) break;
      this.#bytes.set(step.value, this.#length);
      this.#length += step.value.length;
      this.taken += step.value.length;
    }
    this.#lastSafePosition = (this.#length - (this.#ended ? 0 : lookAhead)) * 8;
  }

  /** The next `count` bits, at most 24. */
  peek(count: number): number {
    return (this.#view.getInt32(this.#position >>> 3, true) >>> (this.#position & 7)) & ((1 << count) - 1);
  }

  skip(count: number): void {
    this.#position += count;
  }

  read(count: number): number {
    const bits = this.peek(count);
    this.#position += count;
    return bits;
  }

  skipToByte(): void {
    this.#position += -this.#position & 7;
  }

  /** Skips bytes up to the first that fails the test, or to the end. */
  async skipBytesWhile(test: (byte: number) => boolean): Promise<void> {
    for (;;) {
      if (this.isLow) await this.refill();
      if (this.isAtEnd || !test(this.peek(8))) return;
      this.skip(8);
    }
  }

  /** Lets go of the stream. */
  async close(): Promise<void> {
    await this.#steps.return(undefined);
  }
}
