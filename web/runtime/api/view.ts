import type { Engine, Operation } from '../core/engine.js';
import type { Request } from '../core/request.js';
import { type Description, Schema } from '../core/schema.js';
import { invalid } from '../encode/arguments.js';
import { RatebookError } from '../errors.js';
import { KnownChoices } from './choices.js';
import { Finder } from './finder.js';

/** Compilers that lower `using` look for this symbol where the host has none. */
export const disposeSymbol = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** What all the views of one book share. */
export class Session {
  finder: Finder;
  readonly choices = new KnownChoices();
  /** Releases a pinned version that was dropped without `dispose`. On a host without one, it lasts as the book does. */
  readonly abandoned =
    typeof FinalizationRegistry === 'function'
      ? new FinalizationRegistry<number>((version) => this.release(version))
      : undefined;

  constructor(
    readonly engine: Engine,
    public schema: Schema,
    readonly recordLimit: number,
  ) {
    this.finder = new Finder(engine, schema);
  }

  /** After a write that changes how facts are to be read. */
  describeAgain(): void {
    this.schema = new Schema(this.engine.send<Description>(this.engine.request('describe')));
    this.finder = new Finder(this.engine, this.schema);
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

  read(operation: Operation): Request {
    this.assertAlive();
    return this.session.engine.request(operation, this.version);
  }

  write(operation: Operation): Request {
    const request = this.read(operation);
    if (this.version !== 0) throw invalid('A pinned view is read-only. Write to the book itself.');
    return request;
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
    const pinned = new View(this.session, this.send(this.read('pin')), this.budgets);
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
