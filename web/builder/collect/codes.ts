export type CodeArray = Uint8Array | Uint16Array | Uint32Array;

/** A number a row, 0 until it is set, in the narrowest array that holds them all. */
export class Codes {
  #data: CodeArray = new Uint8Array(64);
  #highest = 0xff;

  set(row: number, code: number): void {
    if (row >= this.#data.length || code > this.#highest) this.#grow(row + 1, code);
    this.#data[row] = code;
  }

  /** The first `rows` codes, without a copy. */
  view(rows: number): CodeArray {
    if (rows > this.#data.length) this.#grow(rows, 0);
    return this.#data.subarray(0, rows);
  }

  #grow(rows: number, code: number): void {
    const old = this.#data;
    const length = rows > old.length ? Math.max(rows, old.length * 2) : old.length;
    if (code > this.#highest) this.#highest = code > 0xffff ? 0xffff_ffff : 0xffff;
    if (this.#highest === 0xff) this.#data = new Uint8Array(length);
    else this.#data = this.#highest === 0xffff ? new Uint16Array(length) : new Uint32Array(length);
    this.#data.set(old);
  }
}

/** Codes as the core takes them. */
export function widen(codes: CodeArray): Uint32Array {
  return codes instanceof Uint32Array ? codes : new Uint32Array(codes);
}
