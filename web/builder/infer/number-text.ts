/** A decimal mark. */
export type Mark = '.' | ',';

/** A number as someone wrote it. */
export interface WrittenNumber {
  /** Its digits (`-1250.00`) if the decimal mark is a dot, and if it is a comma; undefined where that cannot be. */
  '.': string | undefined;
  ',': string | undefined;
  currency: string | undefined;
  isPercentage?: boolean;
  /** Whether it could as well be a code, such as `00501` or `12E3`, unless the column is known to hold numbers. */
  codeLike: boolean;
}

const longestNumber = 400;
const smallInteger = /^(?:0|-?[1-9]\d{0,14})$/;
/** With three decimals, the point could group thousands. */
const plainDecimal = /^-?(?:0|[1-9]\d{0,14})\.(?:\d\d?|\d{4,12})$/;
const currencyCodes =
  'AED|ARS|AUD|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DKK|EGP|EUR|GBP|HKD|HUF|IDR|ILS|INR|ISK|JPY|KRW|MXN|MYR|NGN|NOK|' +
  'NZD|PHP|PLN|RON|RUB|SAR|SEK|SGD|THB|TRY|TWD|UAH|USD|VND|ZAR';
const currency = `[A-Z]{0,2}\\p{Sc}|${currencyCodes}|kr\\.?|Fr\\.|zł|Kč|Ft|lei`;
const dressed = new RegExp(
  `^([+-]?) ?(${currency})? ?([+-]?)([\\d.,](?:[\\d.,' ]*[\\d.,])?)([eE][+-]?\\d+)?(-?) ?(${currency})?$`,
  'u',
);
const bodies = {
  '.': /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d*))?$/,
};
/** Leading zeros, a closing mark, or the four groups of a network address. */
const codeBody = /^0\d|[.,]$|^\d+(?:\.\d+){3}$/;

function digitsOf(body: string, mark: Mark, sign: string, exponent: string): string | undefined {
  const [, whole = '', , fraction = ''] = bodies[mark].exec(body) ?? [];
  if (whole === '' && fraction === '') return undefined;
  return `${sign}${whole.replace(/\D/g, '') || '0'}${fraction && '.'}${fraction}${exponent}`;
}

/** Reads `1,250.00`, `1.250,00`, `1 250,00`, `$175`, `48 €`, `1.0E-4`, `(12.50)` and `12,-`; undefined for no number. */
export function parseNumber(text: string): WrittenNumber | undefined {
  if (smallInteger.test(text)) return { '.': text, ',': text, currency: undefined, codeLike: false };
  if (plainDecimal.test(text)) return { '.': text, ',': undefined, currency: undefined, codeLike: false };
  if (text.length > longestNumber) return undefined;
  const trimmed = text.trim();
  const bracketed = /^(\p{Sc}?)\s*\((.*)\)$/u.exec(trimmed);
  const tidy = (bracketed ? `${bracketed[1]}${bracketed[2]}` : trimmed)
    .replace(/\s+/g, ' ')
    .replace(/[０-９．，＋－]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'");
  const parts = dressed.exec(tidy.trim());
  if (!parts) return undefined;
  const [, outerSign = '', before, innerSign = '', body = '', exponent = '', dash = '', after] = parts;
  const trailingMinus = /[.,]$/.test(body) ? '' : dash;
  const signs = `${outerSign}${innerSign}${trailingMinus}${bracketed ? '-' : ''}`;
  if (signs.length > 1 || (before && after)) return undefined;
  const sign = signs === '-' ? '-' : '';
  const [dot, comma] = [digitsOf(body, '.', sign, exponent), digitsOf(body, ',', sign, exponent)];
  if (dot === undefined && comma === undefined) return undefined;
  const unit = before ?? after;
  const onlyDigits = /^\d+$/.test(body);
  const codeLike =
    trimmed !== text ||
    bracketed !== null ||
    dash !== '' ||
    codeBody.test(body) ||
    (onlyDigits && /^[eE]\d/.test(exponent)) ||
    (onlyDigits && !Number.isSafeInteger(Number(body))) ||
    (signs === '+' && body.length > 6 && !/[.,]/.test(body)) ||
    (unit !== undefined && !/\p{Sc}/u.test(unit));
  return { '.': dot, ',': comma, currency: unit, codeLike };
}
