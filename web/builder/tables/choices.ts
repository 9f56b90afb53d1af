// The order in which `options` lists a condition's choices.
import { show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { type Scalar, storedScalar } from '../../runtime/values/cell.js';
import { foldName } from '../../runtime/values/folding.js';
import { orderedOperators, type Rule } from '../../runtime/values/rule.js';
import { badOption, readOption } from '../check-options.js';
import type { ColumnData, Term } from '../core-builder.js';
import { firstRowsOfValues } from '../facts/table-facts.js';
import { prefixesIn } from '../infer/prefixes.js';
import { cellText } from '../infer/text.js';
import { matchingNames } from '../names.js';
import type { ResolvedCondition } from './conditions.js';
import type { Roles } from './roles.js';

/** Spans give bands for choices, and those have their own order. */
function hasPlainChoices({ values, rules }: ColumnData): boolean {
  const compares = (cell: unknown) =>
    Array.isArray(cell) && (cell as Rule<Scalar>).some(({ operator }) => orderedOperators.includes(operator));
  return !rules || !(values as unknown[]).some(compares);
}

/** A prefix as `options` lists it. Only the space after a UK outward code is kept. */
function listedPrefix(text: string): string {
  const upper = text.replace(/^\+|\*$/g, '').replace(/[a-z]/g, (letter) => letter.toUpperCase());
  const outward = /^[A-Z]{1,2}\d[A-Z\d]? (?=\d)/.exec(upper)?.[0] ?? '';
  return outward + upper.slice(outward.length).replace(/[\s-]/g, '');
}

function inSourceOrder({ prefix }: ResolvedCondition, column: ColumnData): Scalar[] {
  const values = [...firstRowsOfValues(column).keys()];
  return prefix ? values.flatMap(prefixesIn) : values;
}

/** A choice that no row has is only left out, so `m` for `M` would go unnoticed. */
function warnOfNearChoice(
  { columns }: Roles,
  column: ColumnData,
  listed: readonly Scalar[],
  option: string,
): void {
  const known = firstRowsOfValues(column);
  const absent = new Map(
    listed.filter((value) => !known.has(value)).map((value) => [foldName(String(value)), value]),
  );
  for (const [value, row] of absent.size > 0 ? known : []) {
    const twin = absent.get(foldName(String(value)));
    if (twin === undefined || listed.includes(value)) continue;
    columns.table.warn(`${option} has ${show(twin)}, and not ${show(value)}; write both alike`, {
      row,
      column: column.name,
    });
    return;
  }
}

function inListedOrder(
  roles: Roles,
  column: ColumnData,
  listed: readonly unknown[],
  option: string,
): Scalar[] {
  const { zone } = roles.columns.table.context;
  const values = listed.map((value) =>
    readOption(option, () => storedScalar(column.type === 'string' ? cellText(value) : value, column, zone)),
  );
  if (column.type === 'string') warnOfNearChoice(roles, column, values, option);
  return values;
}

/** The terms that the option `choices` comes to. */
export function choiceTerms(roles: Roles, typed: readonly ColumnData[]): Term[] {
  const { path, options, conditions } = roles;
  const { choices = {} } = options;
  const names = conditions.map(({ name }) => name);
  const orders =
    choices === 'source' ? names.map((name) => [name, choices] as const) : Object.entries(choices);
  const ordered = new Set<ColumnData>();
  return orders.flatMap(([given, order]) => {
    const option = `${path}.choices[${show(given)}]`;
    const [name, rival] = matchingNames(given, names);
    const condition = conditions.find((one) => one.name === name);
    if (!condition || rival !== undefined)
      throw badOption(`${path}.choices: ${show(given)} is not a condition. ${didYouMean(given, names)}`);
    const column = typed.find((one) => one.name === condition.field);
    if (!column || !hasPlainChoices(column)) {
      if (choices === 'source') return [];
      throw badOption(`${option}: its choices are bands, which are listed from low to high. Leave it out.`);
    }
    if (order === undefined || ordered.has(column)) return [];
    ordered.add(column);
    const values =
      order === 'source' ? inSourceOrder(condition, column) : inListedOrder(roles, column, order, option);
    const isText = column.type === 'string';
    const listed = condition.prefix ? values.map((value) => listedPrefix(String(value))) : values;
    return [...new Set(listed)].map((value): Term => ['choice', { field: column.name, value, isText }]);
  });
}
