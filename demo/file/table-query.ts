// The questions that the explorer asks of a table whose columns it has never seen.
import type { Book, FieldInfo, Order, PageArguments } from 'ratebook';

export const operators = { eq: 'is', ne: 'is not', gte: 'is at least', lte: 'is at most' };

export interface Term {
  /** Tells the terms apart while they are edited. */
  key: number;
  field: string;
  operator: keyof typeof operators;
  /** As typed; Ratebook reads it by the field's type. Empty means no filter yet. */
  value: string;
}

export interface TableQuery {
  terms: Term[];
  order?: Order<string>;
  page: Pick<PageArguments, 'after' | 'before'>;
}

const pageSize = 25;
const mostSuggestions = 200;

export const fieldsOf = (book: Book): FieldInfo[] => book.info.tables.resources!.fields;

function whereOf(terms: Term[]) {
  const escaped = (field: string) => (['and', 'or', 'not'].includes(field) ? `.${field}` : field);
  const filled = terms.filter(({ value }) => value !== '');
  return { and: filled.map(({ field, operator, value }) => ({ [escaped(field)]: { [operator]: value } })) };
}

export function searchTable({ resources }: Book, { terms, order, page }: TableQuery) {
  const where = whereOf(terms);
  const size = page.before ? { last: pageSize } : { first: pageSize };
  return {
    ...resources.search({ where, orderBy: order && [order], ...page, ...size }),
    count: resources.count({ where }),
  };
}

/** Values to offer while a filter on this field is typed: all of them, unless a sample shows very many. */
export function suggestions({ resources }: Book, field: string): string[] {
  const sampled = new Set(resources.list({ select: [field], limit: 1000 }).map((row) => row[field]));
  const values =
    sampled.size > mostSuggestions
      ? [...sampled]
      : resources.facets({ fields: [field] })[field]!.map(({ value }) => value);
  return values
    .filter((value) => value !== null)
    .slice(0, mostSuggestions)
    .map(String);
}
