// The rows of a JSON document are taken from its one array of objects. That is the wrong array when the real rows
// are no array: `{ "A": { "amount": 1, "tags": [] }, "B": { … } }` is not a table without rows.

import { show } from '../../runtime/errors.js';
import type { Report } from './faults.js';
import { keyedHint } from './json-keyed.js';

/** An object that lies around the arrays. */
interface Holder {
  parent: Holder | undefined;
  key: string;
  /** Its first keys, and for each whether it holds a plain value. Dropped once it has been compared. */
  keys: Map<string, boolean> | undefined;
  lastChild: Holder | undefined;
  holdsArray: boolean;
  /** Whether an object beside it has like keys, so that both may be rows. */
  likeness: 'record' | 'wrapper' | undefined;
}

interface FoundArray {
  path: string;
  key: string;
  holder: Holder | undefined;
}

const comparedKeys = 64;
const namesRows =
  /^(?:data|rows|items|results?|records|entries|values?|list|prices?|rates|products|resources|reservations|bookings|days)$/i;
const namesAsides = /^(?:errors?|warnings?|messages?|notes?|tags|labels|links|images|included)$/i;
const namesEnvelope =
  /^_?(?:meta(?:data)?|links?|pag(?:es?|ing|ination)|page_?\w+|per_?page|(?:\w+_)?count|total\w*|next\w*|prev\w*|cursor|offset|limit|has_?more|status|success|ok|version|request\w*)$/i;
const namesAmount = /^(?:amount|price|rate)$/i;

function lineage(holder: Holder | undefined): Holder[] {
  return holder ? [...lineage(holder.parent), holder] : [];
}

function pathOf(holder: Holder): string {
  return lineage(holder)
    .map(({ key }) => key)
    .filter(Boolean)
    .join('.');
}

function likenessOf(left: Holder, right: Holder): Holder['likeness'] {
  if (!left.keys || !right.keys || [left, right].some(({ key }) => namesEnvelope.test(key))) return undefined;
  const shared = [...left.keys].filter(([key]) => right.keys?.has(key));
  if (shared.length === 0) return undefined;
  const sharesMost = shared.length * 2 >= Math.max(left.keys.size, right.keys.size);
  const values = shared.filter(([key, isValue]) => isValue && !namesEnvelope.test(key));
  if (values.some(([key]) => sharesMost || namesAmount.test(key))) return 'record';
  return sharesMost ? 'wrapper' : undefined;
}

/** What a document holds around its arrays, noted as the scanner passes over it. */
export class JsonOutline {
  readonly arrays: FoundArray[] = [];
  #holder: Holder | undefined;
  /** The first object that seems to hold rows or prices under its keys. */
  #keyed: Holder | undefined;
  #hasRecords = false;
  /** Whether there are values besides those that an API sends with any reply. */
  #hasContent = false;

  openObject(key: string): void {
    this.#addKey(key, false);
    const parent = this.#holder;
    this.#holder = {
      parent,
      key,
      keys: new Map(),
      lastChild: undefined,
      holdsArray: false,
      likeness: undefined,
    };
  }

  closeObject(): void {
    const closed = this.#holder as Holder;
    const { parent, key, keys, holdsArray } = closed;
    this.#holder = parent;
    if (!parent) return;
    parent.holdsArray ||= holdsArray;
    if (namesRows.test(key) && !holdsArray && keys?.size) this.#keyed ??= closed;
    const sibling = parent.lastChild;
    parent.lastChild = closed;
    if (!sibling) return;
    closed.likeness = likenessOf(sibling, closed);
    sibling.likeness ??= closed.likeness;
    sibling.keys = undefined;
    if (closed.likeness !== 'record' || lineage(parent).some(({ key }) => namesEnvelope.test(key))) return;
    if (!this.#hasRecords) this.#keyed = parent;
    this.#hasRecords = true;
  }

  addArray(key: string, path: string): void {
    this.#addKey(key, false);
    if (this.#holder) this.#holder.holdsArray = true;
    this.arrays.push({ path, key, holder: this.#holder });
  }

  addValue(key: string, text: string): void {
    this.#addKey(key, true);
    if (text === 'null' || (this.#hasContent && this.#keyed) || namesEnvelope.test(key)) return;
    if (lineage(this.#holder).some(({ key }) => namesEnvelope.test(key))) return;
    this.#hasContent = true;
    if (namesAmount.test(key)) this.#keyed ??= this.#holder;
  }

  /** Questions the array that the rows were taken from. Throws if it is a part of one record among several. */
  checkRows(path: string, report: Report): void {
    const { key, holder } = this.arrays.find((array) => array.path === path) as FoundArray;
    const member = lineage(holder).find(({ likeness }) => likeness);
    if (member?.likeness === 'record') throw this.#misplaced(member.parent, path, report);
    const rival = member?.parent ?? (namesRows.test(key) ? undefined : this.#keyed);
    if (!rival) return;
    const fix = `if that is right, set sheet to ${show(path)}`;
    report.warn(`read the rows of ${show(path)}, and nothing else of ${this.#name(rival)}; ${fix}`);
  }

  /** Questions a document in which no array had rows. Throws unless an empty array may be its table. */
  checkEmpty(listsOfValues: ReadonlySet<string>, report: Report): void {
    const empty = this.arrays.filter(({ path }) => !listsOfValues.has(path));
    const free = empty.filter(({ holder }) => !lineage(holder).some(({ likeness }) => likeness === 'record'));
    const named = free.find(({ key, path }) => path === '' || namesRows.test(key));
    const hasOthers = this.#hasContent || listsOfValues.size > 0;
    const table =
      named ?? (this.#keyed ? undefined : free.find(({ key }) => !(hasOthers && namesAsides.test(key))));
    if (!table) throw this.#misplaced(this.#keyed, empty[0]?.path, report);
    if (named ? !this.#keyed : !hasOthers) return;
    const fix = `if that is right, set sheet to ${show(table.path)}`;
    report.warn(
      `read no rows, since ${show(table.path)} is empty and nothing else is an array of rows; ${fix}`,
    );
  }

  /** Whether the object at a path seems to hold rows under its keys. */
  isKeyed(path: string): boolean {
    return this.#keyed !== undefined && pathOf(this.#keyed) === path;
  }

  #misplaced(keyed: Holder | undefined, array: string | undefined, report: Report): Error {
    const isKeyed = keyed !== undefined && this.#hasRecords;
    const problem = isKeyed
      ? `${this.#name(keyed)} holds its rows under keys, not in an array; read this object of objects with ${keyedHint(pathOf(keyed))}`
      : 'the JSON holds no array of rows; write [{ … }, { … }], or set format to "jsonl"';
    const accept = array === undefined ? '' : `. If ${show(array)} is the table, set sheet to that`;
    return report.invalid(problem + accept);
  }

  #name(holder: Holder): string {
    return holder.parent ? show(pathOf(holder)) : 'the JSON';
  }

  #addKey(key: string, isValue: boolean): void {
    const keys = this.#holder?.keys;
    if (keys && keys.size < comparedKeys) keys.set(key, isValue);
  }
}
