import type { FieldType } from '../../runtime/types.js';

/** How the cells of one column are to be read. */
export interface Reading {
  /** A `number` column is an integer one if all its values turn out whole. */
  type: FieldType | 'number';
  /** A cell in the form that the runtime reads. `through` says that it is an included end. Throws a ValueFault. */
  plain(cell: unknown, through?: boolean): unknown;
}

/** What is known of a column besides its cells. */
export interface Clues {
  decimal: '.' | ',' | undefined;
  dateOrder: 'dmy' | 'mdy' | 'ymd' | undefined;
  /** Whether the cells came from a file, so that reader options apply. */
  fromFile: boolean;
  /** Whether the file looks like one in which a dot could group thousands. */
  continental(): boolean;
  /** The option that gives the column a type, for messages. */
  declare(type: FieldType): string;
  /** Says how to keep the column as text; empty where it cannot be text. */
  keepAsText: string;
  warn(example: unknown, message: string): void;
}

/** A column that can be read in more than one way. */
export class ColumnDoubt extends Error {
  constructor(
    readonly example: unknown,
    message: string,
  ) {
    super(message);
  }
}
