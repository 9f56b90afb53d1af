import { bookOf } from './api/book.js';
import { bridgeOf } from './api/bridge.js';
import { Session, View } from './api/view.js';
import { Engine } from './core/engine.js';
import { type Description, Schema } from './core/schema.js';
import { invalid, isGiven, options as knownOptions, wholeNumber } from './encode/arguments.js';
import { RatebookError, show } from './errors.js';
import { isSignal, unlessAborted } from './load/interruptions.js';
import { readSnapshot } from './load/source.js';
import { instantiateCore } from './load/wasm.js';
import type { AnyBook, Book, BookShape, OpenOptions, SnapshotSource } from './types.js';
import type { Zone } from './values/zone.js';

const defaultRecordLimit = 10_000;

/** Made here, so that the core holds on to the zone and to nothing else. */
function offsetsOf(zone: Zone): (instant: number) => number {
  return (instant) => zone.offsetAt(instant);
}

function readSchema(engine: Engine): Schema {
  try {
    return new Schema(engine.send<Description>(engine.request('describe')));
  } catch (cause) {
    if (cause instanceof RatebookError && cause.code === 'LIMIT_EXCEEDED') throw cause;
    throw new RatebookError(
      'CORRUPT_SNAPSHOT',
      'The snapshot is damaged: its fields cannot be read. Build it again.',
      { cause },
    );
  }
}

/** The options of `open`, checked. `of` names the function that was given them. */
export function openSettings(options: unknown, of: string): OpenOptions {
  const settings: OpenOptions = knownOptions(options, of, [
    'wasm',
    'recordLimit',
    'memoryLimit',
    'onProgress',
    'signal',
  ]);
  const { recordLimit, signal } = settings;
  if (isGiven(recordLimit) && recordLimit !== Number.POSITIVE_INFINITY)
    wholeNumber(recordLimit, 'recordLimit', 1);
  if (isGiven(signal) && !isSignal(signal))
    throw invalid(`signal must be an AbortSignal, not ${show(signal)}.`);
  return settings;
}

/** The book that an engine has just opened. */
export function bookIn(engine: Engine, { recordLimit }: OpenOptions): Book {
  const view = new View(new Session(engine, readSchema(engine), recordLimit ?? defaultRecordLimit));
  const { calendarId, zone } = view.schema;
  engine.alive().bindings.offsetAt = offsetsOf(zone);
  return bookOf(view, calendarId === undefined ? undefined : bridgeOf(view, calendarId));
}

/**
 * Opens a snapshot. After this, every read and write of the book is synchronous.
 * Pass the type that `ratebook types` wrote, as in `open<Shop>(…)`, to have field names and values checked.
 */
export async function open<Shape extends BookShape = AnyBook>(
  source: SnapshotSource,
  options?: OpenOptions,
): Promise<Book<Shape>> {
  const settings = openSettings(options, 'open');
  const [bytes, core] = await unlessAborted('Loading the snapshot', settings.signal, () =>
    Promise.all([readSnapshot(source, settings), instantiateCore(settings.wasm, settings.memoryLimit)]),
  );
  const engine = new Engine(core);
  engine.placeSnapshot(bytes);
  engine.send(engine.request('open'));
  return bookIn(engine, settings) as unknown as Book<Shape>;
}
