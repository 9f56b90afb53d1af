import { RatebookError } from '../runtime/errors.js';
import type { ReservationRecord } from '../runtime/store-bridge.js';
import { clipped, dayKeys, nextDay, type Span, spanOf } from './days.js';
import { contended, notHeld, outcomeUnknown, staleSnapshot } from './failures.js';
import type { Mirror, Reading } from './mirror.js';
import { type Basis, basisFor, basisOf, isBlockId, listKeyOf, nextDocument, nextLists } from './overrides.js';
import { agrees, placeOf } from './records.js';
import { refusalOf } from './refusals.js';
import { pauseAfterFailure, pauseAfterRace, triesOnFailure } from './retry.js';
import type { ReservationDocument, Store, StoreCommit } from './store.js';

type State = ReservationRecord | undefined;

/** What a caller wants done to one reservation. */
export interface Intent {
  id: string;
  /** Whether it may make a reservation, rather than change one that there is. */
  creates?: true;
  /** What the decision depends on, given the reservation's state. Undefined if nothing, or if it will throw. */
  reach(before: State): Span | undefined;
  /** The reservation's next state, by a dry run on the book. Throws the refusal. */
  decide(before: State): State;
}

/** A reservation before and after a write. */
export interface Outcome {
  before: State;
  after: State;
}

/** A commit that is ready to send. `mark` tells it from every other. */
interface Proposal extends Outcome {
  commit: StoreCommit;
  mark: string;
  version: number;
}

type Step = { done: Outcome } | { propose: Proposal } | { readAgain: Span[] };

/** One write: read, decide, and commit if nothing that was read has moved; otherwise again. */
export class Write {
  /** Commits that got no reply. Each may be stored already, or later, or never. */
  readonly #unconfirmed: Proposal[] = [];
  #lastFailure: unknown;

  constructor(
    readonly mirror: Mirror,
    readonly store: Store,
    readonly intent: Intent,
  ) {}

  async run(retries: number): Promise<Outcome> {
    const { id } = this.intent;
    let spans = this.#spans(this.mirror.bridge.current(id));
    let lostRaces = 0;
    // The first surprise is no lost race: the book may never have loaded this reservation.
    let surprises = 0;
    while (lostRaces + Math.max(surprises - 1, 0) <= retries) {
      const step = await this.#read(spans);
      if ('done' in step) return step.done;
      if ('readAgain' in step) {
        spans = step.readAgain;
        surprises++;
        continue;
      }
      // That read was the last look for a lost reply.
      if (this.#unconfirmed.length === triesOnFailure) break;
      const stored = await this.#send(step.propose);
      if (stored) return step.propose;
      if (stored === undefined) await pauseAfterFailure(this.#unconfirmed.length);
      else if (++lostRaces <= retries) await pauseAfterRace(lostRaces);
    }
    throw this.#unconfirmed.length > 0 ? outcomeUnknown(id, this.#lastFailure) : contended(id, retries + 1);
  }

  async #read(spans: Span[]): Promise<Step> {
    const { id } = this.intent;
    const lists = isBlockId(id) ? [listKeyOf(id)] : [];
    let answered = false;
    try {
      return await this.mirror.refresh(this.store, { spans, ids: [id], lists }, (reading) => {
        answered = true;
        return this.#decide(reading);
      });
    } catch (error) {
      if (answered || this.#unconfirmed.length === 0) throw error;
      throw outcomeUnknown(id, this.#lastFailure);
    }
  }

  /** Whether the commit was stored; undefined if the store did not say. */
  async #send(proposal: Proposal): Promise<boolean | undefined> {
    try {
      return await this.mirror.commit(this.store, proposal.commit);
    } catch (error) {
      if (error instanceof RatebookError && error.code === 'UNSUPPORTED_VERSION') throw error;
      const refusal = refusalOf(error);
      // This commit surely failed, but an earlier one may yet be stored.
      if (refusal) throw this.#unconfirmed.length > 0 ? outcomeUnknown(this.intent.id, error) : refusal;
      this.#unconfirmed.push(proposal);
      this.#lastFailure = error;
      return undefined;
    }
  }

  /** The days that the reservation leaves, and those that its decision depends on. */
  #spans(before: State): Span[] {
    const left = before && clipped(spanOf(before), this.mirror.bounds);
    return [left, this.intent.reach(before)].filter((span) => span !== undefined);
  }

  #decide(reading: Reading): Step {
    const { mirror, intent } = this;
    const { id } = intent;
    const stored = reading.reservations.get(id);
    const landed = this.#findOwnWrite(stored);
    if (landed) return { done: landed };
    if (!mirror.isCurrent(reading.calendar)) throw staleSnapshot();

    const before = mirror.truthOf(id, reading);
    if (mirror.bridge.isPartial) this.#requireHeld(before, stored);
    const spans = this.#spans(before);
    const wasRead = (span: Span) => dayKeys(span).every((key) => reading.days.has(key));
    if (!spans.every(wasRead)) return { readAgain: spans };
    const after = mirror.assuming(id, before, () => intent.decide(before));
    if (agrees(after, before)) return { done: { before, after } };
    // Safety rests on the days of what the core decided, not on how the arguments were read here.
    if (after) spans.push(spanOf(after), mirror.reach(spanOf(after)));
    if (!spans.every(wasRead)) return { readAgain: spans };

    const was = new Set(before && dayKeys(clipped(spanOf(before), mirror.bounds)));
    const is = new Set(after && dayKeys(spanOf(after)));
    // Days that only the buffer reaches are written too, so that two neighbours cannot both miss each other.
    const days = Array.from(new Set(spans.flatMap(dayKeys)), (key) =>
      nextDay(key, reading.days.get(key), { id, was: was.has(key), is: is.has(key) }),
    );
    // A move keeps the columns that another snapshot had and this one lacks.
    const record = after ? { ...after, row: { ...after.row, ...before?.row, ...placeOf(after) } } : null;
    const note = this.#basis(reading) ?? mirror.namesakes.noteFor(id, stored, after);
    const document = nextDocument(id, stored, record, note);
    if (isBlockId(id)) days.push(...nextLists([document], reading.days));
    const commit = { calendar: mirror.bridge.calendarId, days, reservations: [document] };
    return {
      propose: { before, after, commit, mark: document.writes.at(-1) as string, version: document.version },
    };
  }

  /** A partial book changes a reservation only if it can tell all that the whole book can of it. */
  #requireHeld(before: State, stored: ReservationDocument | undefined): void {
    const { mirror } = this;
    const { id, creates } = this.intent;
    if (mirror.isForeignBlock(id)) throw notHeld(id);
    if (creates) return;
    if (!before && !stored) throw notHeld(id);
    if (before) mirror.requireResource(before.row.resource);
  }

  /** What a write to a block rests on; undefined for any other reservation. */
  #basis({ reservations, ended }: Reading): Basis | undefined {
    const { id } = this.intent;
    const earlier = basisOf(reservations.get(id));
    if (earlier && !ended.has(id)) return { block: earlier.block };
    return isBlockId(id) ? basisFor(this.mirror.sourceOf(id)) : undefined;
  }

  /** Deciding again after a commit that was stored could undo what others have done since. */
  #findOwnWrite(stored: ReservationDocument | undefined): Proposal | undefined {
    if (!stored) return undefined;
    const own = this.#unconfirmed.find(({ mark }) => stored.writes.includes(mark));
    const forgotten = stored.version - stored.writes.length;
    if (!own && this.#unconfirmed.some(({ version }) => version <= forgotten)) {
      throw outcomeUnknown(this.intent.id, this.#lastFailure);
    }
    return own;
  }
}
