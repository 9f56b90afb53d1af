import { Request } from '../runtime/core/request.js';

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
/** A value's tag and length come before its text. */
const prefixBytes = 5;

/** Many texts in little memory, for a column with a value a row, such as ids. Texts must be in NFC. */
export class TextList {
  /** The texts as the core reads values. */
  readonly encoded = new Request();
  readonly #starts: number[] = [];

  get length(): number {
    return this.#starts.length;
  }

  push(text: string): void {
    this.#starts.push(this.encoded.length);
    this.encoded.value(text, true);
  }

  at(index: number): string {
    return decoder.decode(
      this.encoded.written((this.#starts[index] as number) + prefixBytes, this.#starts[index + 1]),
    );
  }
}
