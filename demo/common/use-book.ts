import { useEffect, useState } from 'preact/hooks';
import { type Book, type BookShape, open } from 'ratebook';
import { messageOf } from './format.js';

export type Opening<Shape extends BookShape> =
  | { state: 'loading'; loaded: number; total: number | undefined }
  | { state: 'failed'; message: string; retry(): void }
  | { state: 'open'; book: Book<Shape>; bytes: number; ms: number };

/** Downloads and opens a snapshot. */
export function useBook<Shape extends BookShape>(url: string): Opening<Shape> {
  const waiting = { state: 'loading', loaded: 0, total: undefined } as const;
  const [opening, setOpening] = useState<Opening<Shape>>(waiting);

  async function load(): Promise<void> {
    const start = performance.now();
    let bytes = 0;
    setOpening(waiting);
    try {
      const book = await open<Shape>(url, {
        onProgress(progress) {
          bytes = progress.loaded;
          setOpening({ state: 'loading', ...progress });
        },
      });
      setOpening({ state: 'open', book, bytes, ms: performance.now() - start });
    } catch (error) {
      setOpening({ state: 'failed', message: messageOf(error), retry: load });
    }
  }

  useEffect(() => void load(), [url]);
  return opening;
}
