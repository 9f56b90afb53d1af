import { show } from '../../runtime/errors.js';
import type { Report } from './faults.js';
import { JsonOutline } from './json-outline.js';
import { readLimits } from './limits.js';

/** The text of one row, not yet parsed. */
export interface JsonItem {
  text: string;
  line: number;
  /** The keys that lead to its array, joined by dots; empty at the top. */
  path: string;
  /** Its key, where the rows are an object's members. */
  key?: string;
}

/** An array or object that lies around the rows. */
interface Wrapper {
  isArray: boolean;
  holdsRows: boolean;
  path: string;
  key: string;
  expects: 'first' | 'key' | 'colon' | 'value' | 'comma';
}

const [quote, backslash, lineFeed, space] = [0x22, 0x5c, 0x0a, 0x20];
const deepestWrapper = 32;
const endsBareWord = /[\s,:[\]{}"]/;

/**
 * Finds where each element of a JSON document's outermost arrays starts and ends, as the text streams by,
 * so that `JSON.parse` can take one row at a time. With `sequence`, the rows are the top-level values.
 * The members of the objects at `keyedPaths` are rows too.
 */
export class JsonScanner {
  /** The arrays seen so far, and what lies around them. */
  readonly outline = new JsonOutline();
  /** The paths of the arrays and keyed objects. */
  readonly rowHolders = new Set<string>();
  /** Whether another value follows the document. Scanning stops there. */
  continues = false;
  line = 1;
  readonly #wrappers: Wrapper[] = [];
  #ended = false;
  /** The key, plain value or row that is being passed over. */
  #token: { text: string; line: number; depth: number; inString: boolean; escaped: boolean } | undefined;

  constructor(
    private readonly sequence: boolean,
    private readonly report: Report,
    private readonly keyedPaths: readonly string[] = [],
  ) {}

  /** The rows that end in this piece of text. */
  scan(text: string): JsonItem[] {
    const items: JsonItem[] = [];
    for (let at = 0; at < text.length && !this.continues; ) {
      if (this.#token) {
        at = this.#passOver(text, at, items);
        continue;
      }
      const code = text.charCodeAt(at);
      if (code === lineFeed) this.line++;
      if (code <= space || this.#takeMark(text.charAt(at))) at++;
      else this.#token = { text: '', line: this.line, depth: 0, inString: false, escaped: false };
    }
    return items;
  }

  /** Throws when the text stopped in the middle of the document. */
  end(): void {
    if (!this.#token && this.#wrappers.length === 0) return;
    const message = 'the JSON ends in the middle: the file is cut short, or a bracket or quote is not closed';
    throw this.report.invalid(message, { line: this.#token?.line ?? this.line });
  }

  /** Takes a bracket, comma or colon around the rows. False when a token starts here instead. */
  #takeMark(mark: string): boolean {
    const wrapper = this.#wrappers.at(-1);
    const expects = wrapper?.expects ?? 'value';
    const wantsKey = expects === 'key' || (expects === 'first' && !wrapper?.isArray);
    if (this.#ended) this.continues = true;
    else if (
      wrapper &&
      mark === (wrapper.isArray ? ']' : '}') &&
      (expects === 'first' || expects === 'comma')
    ) {
      this.#wrappers.pop();
      if (!wrapper.isArray) this.outline.closeObject();
      this.#ended = this.#wrappers.length === 0;
    } else if (wrapper && mark === ',' && expects === 'comma')
      wrapper.expects = wrapper.isArray ? 'value' : 'key';
    else if (wrapper && mark === ':' && expects === 'colon') wrapper.expects = 'value';
    else if (
      expects === 'comma' ||
      expects === 'colon' ||
      (wantsKey ? mark !== '"' : !/[-\w"[{]/.test(mark))
    ) {
      const hint = /[\]}]/.test(mark)
        ? 'remove the comma before it'
        : 'fix the JSON here; it allows no comments';
      throw this.report.invalid(`${show(mark)} is out of place; ${hint}`, { line: this.line });
    } else if (
      /[[{]/.test(mark) &&
      !this.sequence &&
      !wrapper?.holdsRows &&
      this.#wrappers.length < deepestWrapper
    ) {
      const path = [wrapper?.path, wrapper?.key].filter(Boolean).join('.');
      if (wrapper) wrapper.expects = 'comma';
      if (mark === '[') this.outline.addArray(wrapper?.key ?? '', path);
      else this.outline.openObject(wrapper?.key ?? '');
      const holdsRows = mark === '[' || this.keyedPaths.includes(path);
      if (holdsRows) this.rowHolders.add(path);
      this.#wrappers.push({ isArray: mark === '[', holdsRows, path, key: '', expects: 'first' });
    } else return false;
    return true;
  }

  /** Goes on through the open token, and returns where it or the text ends. */
  #passOver(text: string, from: number, items: JsonItem[]): number {
    const token = this.#token;
    if (!token) return from;
    let { depth, inString, escaped } = token;
    const isBare = !/["[{]/.test(token.text.charAt(0) || text.charAt(from));
    let [at, done] = [from, false];
    for (; isBare && at < text.length && !done; at += done ? 0 : 1) done = endsBareWord.test(text.charAt(at));
    for (; !isBare && at < text.length && !done; at++) {
      const code = text.charCodeAt(at);
      if (code === lineFeed) this.line++;
      if (escaped) escaped = false;
      else if (inString) {
        escaped = code === backslash;
        inString = code !== quote;
        done = !inString && depth === 0;
      } else if (code === quote) inString = true;
      else if (code === 0x7b || code === 0x5b) depth++;
      else if (code === 0x7d || code === 0x5d) done = --depth === 0;
    }
    token.text += text.slice(from, at);
    if (token.text.length > readLimits.rowLength) {
      const message = `a row is longer than the limit of ${readLimits.rowLength} characters`;
      throw this.report.tooLarge(`${message}; look for a bracket or quote that is never closed`, token);
    }
    if (done) this.#finish(token.text, token.line, items);
    else Object.assign(token, { depth, inString, escaped });
    return at;
  }

  #finish(text: string, line: number, items: JsonItem[]): void {
    this.#token = undefined;
    const wrapper = this.#wrappers.at(-1);
    if (!wrapper || wrapper.isArray) items.push({ text, line, path: wrapper?.path ?? '' });
    if (!wrapper) return;
    const isKey = !wrapper.isArray && wrapper.expects !== 'value';
    wrapper.expects = isKey ? 'colon' : 'comma';
    if (!isKey && !wrapper.holdsRows) this.outline.addValue(wrapper.key, text);
    else if (!isKey && !wrapper.isArray) items.push({ text, line, path: wrapper.path, key: wrapper.key });
    if (!isKey) return;
    try {
      wrapper.key = JSON.parse(text);
    } catch {
      throw this.report.invalid(`${show(text)} is not a JSON string; look for a missing quote`, { line });
    }
  }
}
