import { show } from '../../runtime/errors.js';
import { joinBytes, startsWith } from './blocks.js';
import { countLineFeeds, type Report } from './faults.js';

const beyondAscii = /[^\p{ASCII}]/u;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const looseUtf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** The encoding that a byte-order mark declares. */
function markedEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, '\xef\xbb\xbf')) return 'utf-8';
  if (startsWith(head, '\xff\xfe')) return 'utf-16le';
  return startsWith(head, '\xfe\xff') ? 'utf-16be' : undefined;
}

/** UTF-16 with no mark shows in the zero byte of each ASCII character. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  const sample = head.subarray(0, 512);
  const zeros = (side: number) => sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) * 4 <= sample.length || Math.min(even, odd) * 16 > sample.length) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Where a UTF-8 character that the block may cut in two starts. */
function endOfWholeCharacters(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3); at--) {
    if ((bytes[at] as number) < 0x80) break;
    if ((bytes[at] as number) >= 0xc0) return at;
  }
  return bytes.length;
}

const count = (text: string, pattern: RegExp) => text.match(pattern)?.join('').length ?? 0;

/** Turns blocks into text: by the byte-order mark, the named encoding, or else UTF-8 or Windows-1252. */
class Decoder {
  /** The line that the next text starts on. */
  line = 1;
  #other: TextDecoder | undefined;
  #surelyUtf8: boolean;
  #held: Uint8Array = new Uint8Array();

  constructor(
    encoding: string | undefined,
    private readonly report: Report,
  ) {
    const decoder = encoding === undefined ? undefined : new TextDecoder(encoding, { fatal: true });
    this.#surelyUtf8 = decoder?.encoding === 'utf-8';
    if (!this.#surelyUtf8) this.#other = decoder;
  }

  /** With no block, ends the text. */
  decode(block?: Uint8Array): string {
    if (this.#other) return this.#decodeOther(this.#other, block);
    const bytes =
      block && this.#held.length === 0 ? block : joinBytes([this.#held, block ?? new Uint8Array()]);
    const whole = bytes.subarray(0, block ? endOfWholeCharacters(bytes) : bytes.length);
    this.#held = bytes.subarray(whole.length);
    try {
      const text = strictUtf8.decode(whole);
      this.#surelyUtf8 ||= text.length !== whole.length;
      return text;
    } catch {
      return this.#fallBack(bytes, looseUtf8.decode(whole));
    }
  }

  #decodeOther(decoder: TextDecoder, block: Uint8Array | undefined): string {
    try {
      return decoder.decode(block, { stream: block !== undefined });
    } catch {
      const message = `the text from here on is not valid ${decoder.encoding}; name the right encoding`;
      throw this.report.invalid(message, { line: this.line });
    }
  }

  #fallBack(bytes: Uint8Array, asUtf8: string): string {
    const at = asUtf8.indexOf('\ufffd');
    const place = { line: this.line + countLineFeeds(asUtf8.slice(0, at).replace(/\r\n?/g, '\n')) };
    const example = (text: string) => show(/[^\s,;|"]*[^\p{ASCII}][^\r\n\t,;|"]*/u.exec(text)?.[0]);
    const near = (text: string, index: number) => example(text.slice(Math.max(0, index - 20), index + 20));
    const broken = count(asUtf8, /\ufffd/g);
    const sound = count(asUtf8, /[^\p{ASCII}\ufffd]/gu);
    if (this.#surelyUtf8 || sound * 4 >= broken) {
      const message = `${near(asUtf8, at)} is not UTF-8, unlike other text in the file`;
      throw this.report.invalid(`${message}; save the file as UTF-8, or set the option encoding`, place);
    }
    this.#other = new TextDecoder('windows-1252');
    // Without `stream`, some Node releases decode this as Latin-1 and lose the euro sign.
    const text = this.#other.decode(bytes, { stream: true });
    const sample = near(text, text.search(beyondAscii));
    // Western words have an accent here and there; other scripts come out as whole runs of them.
    if (count(text, /[^\p{ASCII}€\u00a0]{3,}/gu) * 2 > count(text, /[^\p{ASCII}]/gu)) {
      const message = `${sample} is neither UTF-8 nor Windows-1252`;
      throw this.report.invalid(
        `${message}; set the option encoding, such as "windows-1251" or "gbk"`,
        place,
      );
    }
    this.report.warn(`read as Windows-1252, which gives ${sample}; if that is wrong, set encoding`, place);
    return text;
  }
}

/** The text of a file, piece by piece, with no byte-order mark and every line end a line feed. */
export async function* decodeText(
  blocks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  encoding: string | undefined,
  report: Report,
): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let heldReturns = '';
  for await (const block of blocks) {
    const first = !decoder;
    decoder ??= new Decoder(markedEncoding(block) ?? encoding ?? unmarkedUtf16(block), report);
    let text = heldReturns + decoder.decode(block);
    if (first) text = text.replace(/^\ufeff+/, '');
    heldReturns = text.endsWith('\r') ? '\r' : '';
    if (text.includes('\r')) text = text.slice(0, text.length - heldReturns.length).replace(/\r\n?/g, '\n');
    decoder.line += countLineFeeds(text);
    if (text !== '') yield text;
  }
  const rest = (heldReturns && '\n') + (decoder?.decode() ?? '');
  if (rest !== '') yield rest;
}
