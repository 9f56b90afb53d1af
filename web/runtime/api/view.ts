import { operations } from '../core/boundary.js';
import type { Engine, Operation } from '../core/engine.js';
import type { Request } from '../core/request.js';
import { type Description, lacks, Schema } from '../core/schema.js';
import { invalid } from '../encode/arguments.js';
import { writeFact } from '../encode/facts.js';
import { RatebookError } from '../errors.js';
import { KnownChoices } from './choices.js';
import { Finder } from './finder.js';
import { KnownFacts } from './known-facts.js';

/** Compilers that lower `using` look for this symbol where the host has none. */
export const disposeSymbol = Symbol.dispose ?? Symbol.for('Symbol.dispose');

function kept<Item>(items: Map<string, Item>, name: string, make: () => Item): Item {
  const item = items.get(name);
  return item ?? (items.set(name, make()).get(name) as Item);
}

/** What all the views of one book share. */
export class Session {
  readonly #finders = new Map<string, Finder>();
  readonly #choices = new Map<string, KnownChoices>();
  #orderFacts: KnownFacts | undefined;
  /** Releases a pinned version that was dropped without `dispose`. On a host without one, it lasts as the book does. */
  readonly abandoned =
    typeof FinalizationRegistry === 'function'
      ? new FinalizationRegistry<number>((version) => this.release(version))
      : undefined;

  constructor(
    readonly engine: Engine,
    public schema: Schema,
    readonly recordLimit: number,
  ) {}

  finderOf(table: string): Finder {
    return kept(
      this.#finders,
      table,
      () => new Finder(this.engine, this.schema.table(table), this.schema.zone),
    );
  }

  /** The facts of `total` and `stays`. */
  get orderFacts(): KnownFacts {
    const { orderFacts, zone } = this.schema;
    this.#orderFacts ??= new KnownFacts(orderFacts, (request, fact, named) =>
      writeFact(request.text(named.name).member('FieldType', named.type), fact, named, zone),
    );
    return this.#orderFacts;
  }

  choicesOf(table: string): KnownChoices {
    return kept(this.#choices, table, () => new KnownChoices());
  }

  /** After a write that changes how facts are to be read. */
  describeAgain(): void {
    this.schema = new Schema(this.engine.send<Description>(this.engine.request('describe')));
    this.#finders.clear();
    this.#orderFacts = undefined;
  }

  release(version: number): void {
    try {
      if (this.engine.isAlive) this.engine.send(this.engine.request('release', version));
    } catch {
      // Memory is out; the next call will say so to someone who can hear it.
    }
  }
}

interface Budget {
  readonly records: number;
  left: number;
}

/** A way in to one version of a book: the book itself, a pinned version, or either under a budget. */
export class View {
  #disposed = false;

  /** A view with a `parent` shares that one's version, and ends with it. */
  constructor(
    readonly session: Session,
    readonly version = 0,
    readonly budgets: readonly Budget[] = [],
    readonly parent?: View,
  ) {}

  get schema(): Schema {
    return this.session.schema;
  }

  assertAlive(): void {
    this.session.engine.alive();
    if (this.#disposed)
      throw new RatebookError('DISPOSED', 'This view was disposed. Take a new one from the book.');
    this.parent?.assertAlive();
  }

  /** Starts a request, if this view may make it. */
  request(operation: Operation): Request {
    this.assertAlive();
    const { needs, writes } = operations[operation];
    if (needs === 'calendar' && this.schema.calendarId === undefined) throw lacks('calendar');
    if (writes && this.version !== 0) throw invalid('A pinned view is read-only. Write to the book itself.');
    return this.session.engine.request(operation, this.version);
  }

  /** Draws `records` from the budgets, then runs the request. */
  send<Result>(request: Request, records = 0): Result {
    this.draw(records);
    return this.session.engine.send(request);
  }

  draw(records: number): void {
    this.assertAlive();
    for (const budget of this.budgets) {
      if (records <= budget.left) continue;
      const message = `This read takes ${records} records, and the budget of ${budget.records} has ${budget.left} left. Ask for less.`;
      throw new RatebookError('LIMIT_EXCEEDED', message);
    }
    for (const budget of this.budgets) budget.left -= records;
  }

  pin(): View {
    const pinned = new View(this.session, this.send(this.request('pin')), this.budgets);
    this.session.abandoned?.register(pinned, pinned.version, pinned);
    return pinned;
  }

  withBudget(records: number): View {
    this.assertAlive();
    return new View(this.session, this.version, [...this.budgets, { records, left: records }], this);
  }

  dispose(): void {
    const ownsVersion = !this.#disposed && !this.parent;
    this.#disposed = true;
    if (!ownsVersion) return;
    if (this.version === 0) this.session.engine.dispose();
    this.session.abandoned?.unregister(this);
    this.session.release(this.version);
  }
}
