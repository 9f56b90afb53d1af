import { useEffect, useState } from 'preact/hooks';
import { type Book, open } from 'ratebook';
import type { BuildProgress, BuildWarning } from 'ratebook/build';
import { messageOf } from '../common/format.js';
import type { WorkerMessage } from './build-worker.js';

export interface Imported {
  state: 'open';
  book: Book;
  /** A link to the snapshot. */
  url: string;
  bytes: number;
  warnings: BuildWarning[];
  ms: number;
}

type Import =
  { state: 'building'; progress?: BuildProgress } | { state: 'failed'; message: string } | Imported;

/** Builds and opens `file`. Another file, or none, stops the worker and releases the book. */
export function useImport(file: File | undefined, workerUrl: string): Import | undefined {
  const [latest, setLatest] = useState<{ file: File; step: Import }>();

  useEffect(() => {
    if (!file) return;
    const start = performance.now();
    const stop = new AbortController();
    const worker = new Worker(workerUrl, { type: 'module' });
    const report = (step: Import) => stop.signal.aborted || setLatest({ file, step });
    const fail = (message: string) => report({ state: 'failed', message });

    async function receive(message: WorkerMessage): Promise<unknown> {
      if (message.type === 'progress') return report({ state: 'building', progress: message.progress });
      worker.terminate();
      if (message.type === 'failed') return fail(message.message);
      const { bytes, warnings } = message;
      const book = await open(bytes, { signal: stop.signal });
      const url = URL.createObjectURL(new Blob([bytes]));
      stop.signal.addEventListener('abort', () => {
        book.dispose();
        URL.revokeObjectURL(url);
      });
      return report({
        state: 'open',
        book,
        url,
        bytes: bytes.length,
        warnings,
        ms: performance.now() - start,
      });
    }

    worker.onmessage = ({ data }) => receive(data).catch((error) => fail(messageOf(error)));
    worker.onerror = () => fail('The worker stopped. Reload the page and try again.');
    worker.postMessage(file);
    return () => {
      worker.terminate();
      stop.abort();
    };
  }, [file, workerUrl]);

  return file && (latest?.file === file ? latest.step : { state: 'building' });
}
