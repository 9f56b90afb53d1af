import { admits, compare, compareIds, distinct, isFilterObject } from './values.js';

/** Compares rows by `orderBy`, nulls last in both directions, then by id. */
export function rowOrder(types, orderBy = []) {
  return (a, b) => {
    for (const { field, direction } of orderBy) {
      const [left, right] = [a[field], b[field]];
      if (left === null && right === null) continue;
      if (left === null || right === null) return left === null ? 1 : -1;
      const side = compare(types[field], left, right);
      if (side) return direction === 'desc' ? -side : side;
    }
    return compareIds(a.id, b.id);
  };
}

/** One Relay page of sorted rows. `after` and `before` are the rows that the cursors were made for. */
export function pageOf(rows, order, { first, last, after, before, includeCursor }) {
  const limit = first ?? (last === undefined ? 50 : undefined);
  const beyond = (side) => side > 0 || (side === 0 && includeCursor === true);
  const isAfter = (row) => !after || beyond(order(row, after));
  const isBefore = (row) => !before || beyond(order(before, row));
  const between = rows.filter((row) => isAfter(row) && isBefore(row));
  const head = between.slice(0, limit);
  return {
    rows: last === undefined ? head : head.slice(Math.max(0, head.length - last)),
    hasNextPage: limit === undefined ? !rows.every(isBefore) : between.length > limit,
    hasPreviousPage: last === undefined ? !rows.every(isAfter) : between.length > last,
  };
}

/** A table as a map of rows that every read scans. */
export class NaiveTable {
  /**
   * `types` gives each field's type. For a rule column, `probes` lists a value from every stretch that its
   * cells and the filters on it can tell apart.
   */
  constructor(types, rows, probes = {}) {
    this.types = { ...types, id: 'id' };
    this.probes = probes;
    this.byId = new Map(rows.map((row) => [row.id, row]));
  }

  /** In source order. */
  get rows() {
    return [...this.byId.values()];
  }

  /** A copy with the rows that pass. */
  only(passes) {
    const byId = new Map(this.rows.filter(passes).map((row) => [row.id, row]));
    return Object.assign(Object.create(Object.getPrototypeOf(this)), this, { byId });
  }

  pin() {
    return this.only(() => true);
  }

  upsert(rows) {
    for (const row of rows) this.byId.set(row.id, row);
  }

  remove(ids) {
    for (const id of ids) this.byId.delete(id);
  }

  /** A cell as `where` sees it. */
  seen(row, field) {
    return row[field];
  }

  matches(row, where = {}) {
    return Object.entries(where).every(([key, filter]) => {
      if (filter === undefined) return true;
      if (key === 'and') return filter.every((part) => this.matches(row, part));
      if (key === 'or') return filter.some((part) => this.matches(row, part));
      if (key === 'not') return !this.matches(row, filter);
      const field = key.replace(/^\./, '');
      const [type, cell] = [this.types[field], this.seen(row, field)];
      if (!isFilterObject(cell)) return admits(type, filter, cell);
      return this.probes[field].some((value) => admits(type, cell, value) && admits(type, filter, value));
    });
  }

  filter({ where } = {}) {
    return this.rows.filter((row) => this.matches(row, where));
  }

  sorted(query = {}) {
    return this.filter(query).sort(rowOrder(this.types, query.orderBy));
  }

  /** The rows that a facet of `field` counts: those that match without its own top-level filter. */
  facetRows(field, query) {
    return this.filter({ ...query, where: { ...query.where, [whereKey(field)]: undefined } });
  }

  facet(field, query) {
    const cells = this.rows.map((row) => row[field]);
    const values = [...distinct(this.types[field], cells), ...(cells.includes(null) ? [null] : [])];
    const counts = new Map(values.map((value) => [value, 0]));
    for (const row of this.facetRows(field, query)) counts.set(row[field], counts.get(row[field]) + 1);
    return values.map((value) => ({ value, count: counts.get(value) }));
  }
}

/** How `where` spells a field. */
export const whereKey = (field) => (['and', 'or', 'not'].includes(field) ? `.${field}` : field);
