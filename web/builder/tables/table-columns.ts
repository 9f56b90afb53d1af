import { RatebookError, show } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import type { FieldType } from '../../runtime/types.js';
import { badOption, fieldsOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import { type ColumnData, type TableData, TextList } from '../core-builder.js';
import type { ColumnRequest, TypedColumn } from '../infer/cell-column.js';
import { columnData, fitsWanted, typeColumn, typeColumns } from '../infer/type-columns.js';
import { checkNames } from '../names.js';
import type { ResourcesOptions } from '../types.js';

/** Refuses a table that the core could not hold. */
export function checkColumnNames(names: readonly string[], label: string): void {
  if (names.length > limits.fields) {
    throw new RatebookError(
      'LIMIT_EXCEEDED',
      `${label} has more than the limit of ${limits.fields} columns.`,
    );
  }
  checkNames(names, `A column name of ${label}`);
}

/** The columns of a price table or the resources: those with a role are typed first, as it asks, and the rest as they come. */
export class TableColumns {
  /** The source's id column; undefined where ids are generated. */
  readonly idColumn: string | undefined;
  readonly ids: TextList;
  readonly #declared = new Map<string, FieldType>();
  readonly #typed = new Map<string, { role: string; column: TypedColumn }>();
  #amount: string | undefined;

  constructor(
    readonly table: RawTable,
    readonly path: string,
    options: ResourcesOptions,
  ) {
    this.idColumn = options.id === undefined ? table.find('id') : table.require(options.id, `${path}.id`);
    for (const [name, type] of Object.entries(options.fields ?? {})) {
      this.#declared.set(table.require(name, `${path}.fields`), type);
    }
    if (this.idColumn === undefined) {
      this.ids = new TextList();
      for (let row = 1; row <= table.rows; row++) this.ids.push(String(row));
    } else {
      this.ids = table.ids(this.idColumn);
    }
  }

  /** Whether `fields` names a column. Its owner has then looked at it, which settles doubts about its cells. */
  isDeclared(name: string, type?: FieldType): boolean {
    return type ? this.#declared.get(name) === type : this.#declared.has(name);
  }

  /** The option that declares these claimed columns as the types that they have. */
  declaration(names: readonly string[]): string {
    return fieldsOption(names.map((name) => [name, this.#typed.get(name)?.column.type ?? 'string']));
  }

  /** Types the amount. Its decimal mark then counts as the table's. */
  claimAmount(request: ColumnRequest): TypedColumn {
    const [column] = this.claim('the amount', [{ ...request, type: 'decimal', ofRole: true }]);
    this.#amount = request.name;
    return column as TypedColumn;
  }

  /** Types a column, or a range's two, for a role: a phrase such as `the amount`. A column has one role. */
  claim(role: string, requests: readonly ColumnRequest[], typer = typeColumns): TypedColumn[] {
    for (const { name } of requests) {
      const earlier = name === this.idColumn ? 'the id' : this.#typed.get(name)?.role;
      if (earlier !== undefined && earlier !== role) {
        throw badOption(
          `${this.path}: the column ${show(name)} cannot be both ${earlier} and ${role}. Choose one.`,
        );
      }
    }
    if (!requests.every(({ name }) => this.#typed.has(name))) {
      const typed = typer(
        this.table,
        requests.map((request) => this.#withDeclaredType(role, request)),
        this.#amount,
      );
      for (const column of typed) this.#typed.set(column.name, { role, column });
    }
    return requests.map(({ name }) => this.#typed.get(name)?.column as TypedColumn);
  }

  /** Types the columns that have no role, and returns all in the source's order. */
  async finish(): Promise<TableData> {
    const { table, idColumn } = this;
    const id: ColumnData = { name: idColumn ?? 'id', type: 'string', ids: true, values: this.ids };
    const columns = idColumn === undefined && !table.names.includes('id') ? [id] : [];
    for (const name of table.names) {
      await table.context.pause();
      if (name === id.name) columns.push(id);
      else
        columns.push(
          columnData(
            this.#typed.get(name)?.column ??
              typeColumn(table, { name, type: this.#declared.get(name), rounds: true }, this.#amount),
          ),
        );
    }
    checkColumnNames(
      columns.map(({ name }) => name),
      table.origin.label,
    );
    return { rows: table.rows, columns, id: id.name, numbered: idColumn === undefined && table.rows > 0 };
  }

  #withDeclaredType(role: string, request: ColumnRequest): ColumnRequest {
    const declared = this.#declared.get(request.name);
    if (declared === undefined) return request;
    if (request.type === undefined || fitsWanted(declared, request.type))
      return { ...request, type: declared, ofRole: false };
    // The amount stays a decimal, and a resource stays an id, whichever kind of number their cells are.
    if (declared === 'integer' && (request.type === 'decimal' || request.ids)) return request;
    const problem = `${show(request.name)} is ${role}, so its type is ${request.type}, not ${declared}`;
    throw badOption(`${this.path}.fields: ${problem}. Leave it out of fields.`);
  }
}
