// What can be said against the steps of a total before any source is read.
import { tableNames } from '../../runtime/core/schema.js';
import { RatebookError, show } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { didYouMean } from '../../runtime/suggest.js';
import { badOption } from '../check-options.js';
import { checkNames } from '../names.js';
import { type PriceTable, stepsOf } from './price-table.js';

/** A change set has a member for each table, beside its `format`. */
const reservedNames: readonly string[] = ['base', ...tableNames, 'format', '__proto__'];

function checkName({ name, path }: PriceTable, earlier: readonly PriceTable[]): void {
  checkNames([name], `${path}.name`);
  if (reservedNames.includes(name))
    throw badOption(`${path}.name: ${show(name)} is reserved. Choose another.`);
  const twin = earlier.find((other) => other.name === name);
  if (twin)
    throw badOption(`${twin.path} and ${path} are both named ${show(name)}. Give each table its own name.`);
}

/** Refuses options of one table that contradict each other. */
function checkOwnOptions({ role, path, options }: PriceTable): void {
  const { kind, match = 'one', per, pool, tiers, times } = options;
  const isTax = kind === 'tax';
  const faults: [holds: boolean, message: string][] = [
    [
      role === 'lookup' && !options.gives && !options.conditions,
      `${path} does not say which columns it gives. Set ${path}.gives, such as ["zone"].`,
    ],
    [
      isTax && options.percent === false,
      `${path}.percent is false, but a tax is always a percentage. For a fixed sum, use the kind "charge".`,
    ],
    [
      isTax && options.flat !== undefined,
      `${path}.flat cannot be part of a tax, which is a percentage. Give the fixed sum an adjustment of the kind "charge".`,
    ],
    [
      !isTax && options.included !== undefined,
      `${path}.included is for a tax, and this is a ${kind}. Leave it out.`,
    ],
    [
      tiers === 'graduated' && match !== 'one',
      `${path} has graduated tiers, which take one row for each band, so match cannot be ${show(match)}. Leave one out.`,
    ],
    [
      pool !== undefined && per === 'order' && !isTax,
      `${path}.pool adds up some lines, but a step for each order counts them all. Leave it out, or change ${path}.per.`,
    ],
    [Number(times?.pack ?? 1) <= 0, `${path}.times.pack must be above 0, not ${show(times?.pack)}.`],
  ];
  const fault = faults.find(([holds]) => holds);
  if (fault) throw badOption(fault[1]);
}

function checkBasis(table: PriceTable, earlier: readonly PriceTable[], all: readonly PriceTable[]): void {
  const { path } = table;
  const of = stepsOf(table);
  if (of?.length === 0) throw badOption(`${path}.of is empty. Name a step, such as "base", or leave it out.`);
  const known = ['base', ...earlier.map(({ name }) => name)];
  for (const name of of ?? []) {
    const named = all.find((other) => other.name === name);
    if (!known.includes(name)) {
      const hint =
        named?.role === 'prices' ? 'The step of the prices is named "base".' : didYouMean(name, known);
      throw badOption(`${path}.of: ${show(name)} is not an earlier step. ${hint}`);
    }
    if (named?.options.included)
      throw badOption(`${path}.of: the tax ${show(name)} is included in other steps. Name those instead.`);
  }
}

/** Taxes that one amount includes are taken out of it together, so they must agree on what that amount is. */
function checkIncluded(table: PriceTable, other: PriceTable): void {
  const [mine, theirs] = [stepsOf(table), stepsOf(other)];
  const shared = mine && theirs && mine.filter((name) => theirs.includes(name));
  if (shared?.length === 0) return;
  const isSame = shared?.length === mine?.length && shared?.length === theirs?.length;
  const differing = !isSame ? 'of' : (table.options.per ?? 'line') !== (other.options.per ?? 'line') && 'per';
  if (!differing) return;
  throw badOption(
    `The taxes ${show(other.name)} and ${show(table.name)} are included in the same amounts, so they are taken out together. Make ${other.path}.${differing} and ${table.path}.${differing} the same.`,
  );
}

function checkPlace(table: PriceTable, earlier: readonly PriceTable[]): void {
  const tax = earlier.find(({ options }) => options.kind === 'tax');
  if (tax && table.options.kind !== 'tax') {
    throw badOption(
      `${table.path}, the ${table.options.kind} ${show(table.name)}, follows the tax ${show(tax.name)}. Taxes come last: move it up. To leave it untaxed, name the other steps in ${tax.path}.of.`,
    );
  }
  for (const other of earlier)
    if (table.options.included && other.options.included) checkIncluded(table, other);
}

/** Refuses price tables whose options cannot work, alone or together. */
export function checkSteps(tables: readonly PriceTable[]): void {
  if (tables[0] && tables[0].role !== 'prices')
    throw badOption(`${tables[0].role}s need prices to work on. Add prices.`);
  for (const list of ['lookups', 'adjustments'] as const) {
    const { length } = tables.filter(({ role }) => `${role}s` === list);
    if (length <= limits[list]) continue;
    throw new RatebookError(
      'LIMIT_EXCEEDED',
      `There are ${length} ${list}, more than the limit of ${limits[list]}. Join some into one table.`,
    );
  }
  for (const [index, table] of tables.entries()) {
    if (table.role !== 'prices') checkName(table, tables.slice(0, index));
    checkOwnOptions(table);
  }
  const adjustments = tables.filter(({ role }) => role === 'adjustment');
  for (const [index, table] of adjustments.entries()) {
    checkBasis(table, adjustments.slice(0, index), tables);
    checkPlace(table, adjustments.slice(0, index));
  }
}
