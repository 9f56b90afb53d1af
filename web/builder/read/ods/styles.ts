// A cell's type says whether it is a date or a percentage, but only its style shows that 501 is the postcode 00501.
// A number style is spelt here as an xlsx format code, so that both kinds of workbook read it by one set of rules.

import { type NumberFormat, numberFormat } from '../workbook/number-format.js';
import type { XmlListener } from '../workbook/xml.js';
import { type Attributes, localAttributes } from './attributes.js';

interface DataStyle {
  kind: NumberFormat['kind'];
  code: string;
  /** Other styles that apply first, each where its condition holds. */
  cases: { condition: string; style: string }[];
}

const kinds = new Map<string, NumberFormat['kind']>([
  ['number-style', 'number'],
  ['currency-style', 'number'],
  ['percentage-style', 'number'],
  ['text-style', 'number'],
  ['date-style', 'date'],
  ['time-style', 'time'],
]);
const symbols = new Map([
  ['scientific-number', '0E+0'],
  ['fraction', '?/?'],
  ['text-content', '@'],
]);
const [longestCode, mostPlaces, mostCases, mostParents] = [255, 30, 3, 16];

const quoted = (text: string) => `"${text.replaceAll('"', '')}"`;
const places = (attribute: string | undefined) => Math.min(Math.max(Number(attribute) || 0, 0), mostPlaces);

/** `00000"-"0000` for nine digits with a dash before the last four. */
function digitsCode(number: Attributes, embedded: ReadonlyMap<number, string>): string {
  const zeros = places(number['min-integer-digits']);
  let code = places(number['decimal-places']) > 0 ? '.0' : '';
  for (let place = 0; place < Math.max(zeros, 1, ...[...embedded.keys()].map((at) => at + 1)); place++) {
    const text = embedded.get(place);
    code = `${place < zeros ? '0' : '#'}${text ? quoted(text) : ''}${code}`;
  }
  return number.grouping === 'true' ? `#,${code}` : code;
}

/** Gathers the styles of a workbook from its XML. Of two with one name, the later counts. */
export class Styles implements XmlListener {
  readonly #dataStyles = new Map<string | undefined, DataStyle>();
  readonly #cellStyles = new Map<string | undefined, Attributes>();
  readonly #hiddenTables = new Set<string | undefined>();
  readonly #formats = new Map<string, NumberFormat | undefined>();
  #styleName: string | undefined;
  #dataStyle: DataStyle | undefined;
  #number: Attributes = {};
  readonly #embedded = new Map<number, string>();
  #position = 0;
  #text = '';

  open(name: string, written: () => Record<string, string>): void {
    const attributes = localAttributes(written());
    const kind = kinds.get(name);
    this.#text = '';
    if (kind) {
      const isDuration = kind === 'time' && attributes['truncate-on-overflow'] === 'false';
      this.#dataStyle = { kind: isDuration ? 'duration' : kind, code: '', cases: [] };
      this.#dataStyles.set(attributes.name, this.#dataStyle);
    } else if (this.#dataStyle) this.#openPiece(this.#dataStyle, name, attributes);
    else if (name === 'style') {
      this.#styleName = attributes.name;
      if (attributes.family === 'table-cell') this.#cellStyles.set(attributes.name, attributes);
    } else if (name === 'table-properties' && attributes.display === 'false') {
      this.#hiddenTables.add(this.#styleName);
    }
  }

  text(text: string): void {
    this.#text = (this.#text + text).slice(0, longestCode);
  }

  close(name: string): void {
    if (kinds.has(name)) this.#dataStyle = undefined;
    if (name === 'embedded-text') this.#embedded.set(this.#position, this.#text);
    const style = this.#dataStyle;
    if (!style || style.code.length > longestCode) return;
    if (name === 'text') style.code += quoted(this.#text);
    else if (name === 'currency-symbol') style.code += `[$${this.#text}]`;
    else if (name === 'number') style.code += digitsCode(this.#number, this.#embedded);
    else style.code += symbols.get(name) ?? '';
  }

  hides(tableStyle: string | undefined): boolean {
    return tableStyle !== undefined && this.#hiddenTables.has(tableStyle);
  }

  /** Call it once all styles have been read. */
  formatOf(cellStyle: string | undefined): NumberFormat | undefined {
    if (cellStyle === undefined || !this.#cellStyles.has(cellStyle)) return undefined;
    if (!this.#formats.has(cellStyle)) this.#formats.set(cellStyle, this.#findFormat(cellStyle));
    return this.#formats.get(cellStyle);
  }

  #openPiece(style: DataStyle, name: string, attributes: Attributes): void {
    if (name === 'hours' && style.kind === 'date') style.kind = 'datetime';
    else if (name === 'embedded-text') this.#position = places(attributes.position);
    else if (name === 'number') {
      this.#number = attributes;
      this.#embedded.clear();
    } else if (name === 'map' && style.cases.length < mostCases) {
      const condition = (attributes.condition ?? '').replace('value()', '').replace('!=', '<>');
      style.cases.push({ condition, style: attributes['apply-style-name'] ?? '' });
    }
  }

  #findFormat(cellStyle: string): NumberFormat | undefined {
    let style = this.#cellStyles.get(cellStyle);
    for (let step = 0; style && !style['data-style-name'] && step < mostParents; step++) {
      style = this.#cellStyles.get(style['parent-style-name']);
    }
    const data = this.#dataStyles.get(style?.['data-style-name']);
    if (data?.kind !== 'number') return data && { kind: data.kind };
    const cases = data.cases.map(
      ({ condition, style }) => `[${condition}]${this.#dataStyles.get(style)?.code ?? ''};`,
    );
    return { ...numberFormat(0, (cases.join('') + data.code).slice(0, longestCode)), kind: 'number' };
  }
}
