import { useEffect, useState } from 'preact/hooks';
import type { Book, BookShape } from 'ratebook';
import { useOffline } from '../offline/use-offline.js';
import { messageOf } from './format.js';
import { type ShelfName, shelfOf } from './shelves.js';

export interface Opened<Shape extends BookShape> {
  book: Book<Shape>;
  only: string | undefined;
  bytes: number;
  ms: number;
}

export type Opening =
  | { state: 'loading'; loaded?: number; total?: number | undefined }
  | { state: 'failed'; message: string; retry(): void }
  | { state: 'open' };

/**
 * Opens a shelf's book of everything, or of the value `first`, for which `Shape` is a `ShelfShape`.
 * After `choose`, `opened` stays until the next book is there.
 */
export function useBook<Shape extends BookShape>(name: ShelfName, first?: string) {
  const [wanted, setWanted] = useState({ only: first });
  const [opening, setOpening] = useState<Opening>({ state: 'loading' });
  const [opened, setOpened] = useState<Opened<Shape>>();

  function choose(only: string | undefined): void {
    setWanted({ only });
    setOpening({ state: 'loading' });
  }

  async function load(only: string | undefined, signal: AbortSignal): Promise<void> {
    const start = performance.now();
    let bytes = 0;
    try {
      const shelf = await shelfOf(name);
      const book = await shelf.open({
        only: only === undefined ? undefined : [only],
        signal,
        onProgress(progress) {
          bytes = progress.loaded;
          setOpening({ state: 'loading', ...progress });
        },
      });
      setOpened({ book: book as unknown as Book<Shape>, only, bytes, ms: performance.now() - start });
      setOpening({ state: 'open' });
    } catch (error) {
      if (!signal.aborted)
        setOpening({ state: 'failed', message: messageOf(error), retry: () => choose(only) });
    }
  }

  useEffect(() => {
    const stop = new AbortController();
    void load(wanted.only, stop.signal);
    return () => stop.abort();
  }, [wanted]);
  useEffect(() => () => opened?.book.dispose(), [opened]);
  useOffline(opened !== undefined);
  return { opening, opened, wanted: wanted.only, choose };
}
