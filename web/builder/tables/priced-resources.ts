import { show } from '../../runtime/errors.js';
import type { Scalar } from '../../runtime/values/cell.js';
import { orderedOperators, type Term } from '../../runtime/values/rule.js';
import { fieldsOption } from '../check-options.js';
import type { RowWarner } from '../collect/row-warner.js';
import type { ColumnData } from '../core-builder.js';
import { matchingNames } from '../names.js';

/** The resources that the prices of `stays` name, kept until the book's own are known. */
export class PricedResources {
  readonly #firstRows = new Map<string, number>();
  readonly #column: string;

  constructor(
    { name, values, codes }: ColumnData,
    readonly warner: RowWarner,
  ) {
    this.#column = name;
    const seen = new Uint8Array(values.length);
    for (let row = 0; row < (codes ?? values).length; row++) {
      const code = codes?.[row] ?? row;
      if (seen[code]) continue;
      seen[code] = 1;
      const cell = values.at(code) ?? [];
      for (const id of Array.isArray(cell) ? cell.flatMap(namedIn) : [cell])
        if (!this.#firstRows.has(id as string)) this.#firstRows.set(id as string, row);
    }
  }

  /** A misspelt resource gets the fallback price, or none. */
  warnOfUnknown(ids: readonly string[]): void {
    const known = new Set(ids);
    const [first, ...more] = [...this.#firstRows].filter(([id]) => !known.has(id));
    if (!first) return;
    const [id, row] = first;
    const [twin] = matchingNames(id, ids);
    const others = more.length > 0 ? `, nor for ${more.length} more in this column` : '';
    const problem = `there is no resource for ${show(id)}${others}, so no stay gets a price by that name`;
    const fix =
      twin === undefined ? 'correct it or add the resource' : `write ${show(twin)} if that is meant`;
    const accept = `or accept such names with ${fieldsOption([[this.#column, 'string']])}`;
    this.warner.warn(`${problem}; ${fix}, ${accept}`, { row, column: this.#column });
  }
}

/** The bounds of a span need not be resources. */
function namedIn({ operator, values }: Term<Scalar>): Scalar[] {
  return orderedOperators.includes(operator) ? [] : values;
}
