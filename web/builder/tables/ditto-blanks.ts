// People write a value once and leave blanks under it, to mean "as above". In a condition a blank means any:
//
//   product  size          plan   group
//   Shirt    S             fibre  member
//            XL            fibre            <- a fallback: but for the blank, it repeats the row above
//   Hoodie   S             dsl    member
//            XL            dsl
//
// Only the table on the left gets a warning.

import { show } from '../../runtime/errors.js';
import type { CodeArray } from '../collect/codes.js';
import type { RawTable } from '../collect/raw-table.js';
import { optionHint } from '../read/option-hint.js';
import { columnsOf, type ResolvedCondition } from './conditions.js';
import type { TableColumns } from './table-columns.js';

/** A column seen as groups: a filled cell, and the blanks under it. */
interface Groups {
  count: number;
  withBlanks: number;
  /** Those with a blank row that is a fallback for the group's first. */
  withFallback: number;
}

function groupsOf(codes: CodeArray, others: readonly CodeArray[]): Groups {
  const groups = { count: 0, withBlanks: 0, withFallback: 0 };
  let [head, hasFallback] = [0, false];
  for (let row = 0; row < codes.length; row++) {
    if (codes[row] !== 0) {
      [head, hasFallback] = [row, false];
      groups.count++;
      continue;
    }
    if (row === head + 1) groups.withBlanks++;
    if (hasFallback || others.length === 0) continue;
    hasFallback = others.every((other) => other[row] === other[head]);
    if (hasFallback) groups.withFallback++;
  }
  return groups;
}

/** Whether a column is blank just where `key` repeats the row above, as a shop's titles are under its handles. */
function followsKey(codes: CodeArray, key: CodeArray): boolean {
  return codes.every((code, row) => (code === 0) === (row > 0 && key[row] === key[row - 1]));
}

/** The columns of conditions whose blanks seem to mean "as above", in the source's order. */
function dittoColumns(
  table: RawTable,
  conditions: readonly ResolvedCondition[],
  idColumn: string | undefined,
): string[] {
  const names = table.names.filter((name) => name !== idColumn);
  const varying = names.filter((name) => {
    const { cells, codes } = table.column(name);
    return cells.length > 2 || (cells.length === 2 && codes.includes(0));
  });
  const conditionOf = (name: string) => conditions.find((one) => columnsOf(one).includes(name));
  const used = varying.filter(conditionOf);
  return used.filter((name) => {
    const { cells, codes } = table.column(name);
    const condition = conditionOf(name) as ResolvedCondition;
    if (codes[0] === 0 || cells.length <= 2 || !codes.includes(0)) return false;
    const isFirst = name === used[0] && (name === condition.field || name === condition.from);
    const isKeyed = name === condition.field && followsKey(codes, table.column(varying[0] as string).codes);
    if (!isFirst && !isKeyed) return false;
    const others = used.filter((other) => conditionOf(other) !== condition);
    const { count, withBlanks, withFallback } = groupsOf(
      codes,
      others.map((other) => table.column(other).codes),
    );
    if (withFallback * 2 >= withBlanks) return false;
    const areHeadings = count === cells.length - 1;
    if (withBlanks === 1) return isKeyed && areHeadings;
    // A heading is written once, though some have one row only. Values that come again must all have blanks.
    return isKeyed || withBlanks === count || (areHeadings && withBlanks * 3 >= count);
  });
}

/** Points out blanks that seem to mean "as above". They stay *any*. */
export function warnOfDittoBlanks(columns: TableColumns, conditions: readonly ResolvedCondition[]): void {
  const { table } = columns;
  const found = dittoColumns(table, conditions, columns.idColumn).filter((name) => !columns.isDeclared(name));
  const [column, ...more] = found;
  if (column === undefined) return;
  const { cells, codes } = table.column(column);
  const row = codes.indexOf(0);
  const also = more.length > 0 ? `, and so do those of ${more.map(show).join(', ')}` : '';
  const problem = `the blanks of this column mean any value, not ${show(cells[codes[row - 1] as number])} as above${also}`;
  const option = table.file ? ` or read the file with ${optionHint({ fillDown: found })}` : '';
  const fix = `fill them in${option}, or if any is meant, write * or set ${columns.declaration(found)}`;
  table.warn(`${problem}; ${fix}`, { row, column });
}
