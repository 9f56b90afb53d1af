// Turns a file into a snapshot, off the page's thread.
import { type BuildProgress, type BuildWarning, build } from 'ratebook/build';
import { messageOf } from '../common/format.js';

export type WorkerMessage =
  | { type: 'progress'; progress: BuildProgress }
  | { type: 'built'; bytes: Uint8Array<ArrayBuffer>; warnings: BuildWarning[] }
  | { type: 'failed'; message: string };

const send = (message: WorkerMessage, transfer: Transferable[] = []) => postMessage(message, { transfer });

addEventListener('message', async ({ data: file }: MessageEvent<File>) => {
  const warnings: BuildWarning[] = [];
  try {
    // A resource table takes any columns; a price table would need an amount.
    const bytes = (await build({
      resources: { source: file },
      onProgress: (progress) => send({ type: 'progress', progress }),
      onWarning: (warning) => warnings.push(warning),
    })) as Uint8Array<ArrayBuffer>;
    send({ type: 'built', bytes, warnings }, [bytes.buffer]);
  } catch (error) {
    send({ type: 'failed', message: messageOf(error) });
  }
});
