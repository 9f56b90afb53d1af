import { type ErrorCode, type ErrorDetails, RatebookError } from '../errors.js';
import { describeCause } from '../load/location.js';
import { operations } from './boundary.js';
import { codesOf } from './enums.js';
import type { Bindings, CoreModule } from './module.js';
import { Request } from './request.js';

export type Operation = keyof typeof operations;

const decoder = new TextDecoder();
const keptRequestBytes = 1 << 20;
const header = codesOf('ReplyPart');

function outOfMemory(consequence: string, cause?: unknown): RatebookError {
  const message = `WebAssembly memory ran out${consequence}. Raise memoryLimit, or use less data at once.`;
  return new RatebookError('LIMIT_EXCEEDED', message, { cause });
}

/** Whether a trap came of a failed allocation. A core that cannot even say has some other fault. */
function ranOutOfMemory(bindings: Bindings): boolean {
  try {
    return bindings.ranOutOfMemory();
  } catch {
    return false;
  }
}

/** One instance of the core. Each request crosses the boundary once. */
export class Engine {
  #core: CoreModule | undefined;
  #whyGone = '';
  #bytes = new Uint8Array();
  #words = new Uint32Array();
  #header = 0;
  #spare: Request | undefined;

  constructor(core: CoreModule) {
    this.#core = core;
  }

  get isAlive(): boolean {
    return this.#core !== undefined;
  }

  get memoryBytes(): number {
    return this.alive().memory.buffer.byteLength;
  }

  alive(): CoreModule {
    if (this.#core) return this.#core;
    throw new RatebookError('DISPOSED', `This book ${this.#whyGone}. Open it again.`);
  }

  dispose(why = 'was disposed'): void {
    if (this.#core) this.#whyGone = why;
    this.#core = undefined;
    this.#bytes = new Uint8Array();
    this.#words = new Uint32Array();
  }

  /** Starts a request. Each has its own bytes, since reading an argument may run a getter that makes another. */
  request(operation: Operation, view = 0): Request {
    this.alive();
    const request = this.#spare ?? new Request();
    this.#spare = undefined;
    request.length = 0;
    return request.u8(operations[operation].code).u32(view);
  }

  /** Copies a snapshot to where the next `open` request reads it. */
  placeSnapshot(bytes: Uint8Array): void {
    this.#copyIn(bytes, this.#enter('reserveSnapshot', bytes.length));
  }

  /** Runs a request and gives its result, or throws its error. */
  send<Result>(request: Request): Result {
    this.#copyIn(request.written(), this.#enter('reserveRequest', request.length));
    this.#header = this.#enter('call', request.length) >>> 2;
    if (request.capacity <= keptRequestBytes) this.#spare = request;
    this.#refreshViews();
    const result = JSON.parse(decoder.decode(this.#part(header.json)));
    if (this.#words[this.#header + header.failed] === 0) return result;
    throw new RatebookError(...(result as [ErrorCode, string, ErrorDetails]));
  }

  /** The last reply's bulk bytes, valid until the next request. */
  get blob(): Uint8Array {
    return this.#part(header.blob);
  }

  get blobText(): string {
    return decoder.decode(this.blob);
  }

  /** The last reply's words, valid until the next request. */
  get words(): Uint32Array {
    const start = this.#member(header.words) >>> 2;
    return this.#words.subarray(start, start + this.#member(header.wordCount));
  }

  #enter(entry: 'reserveRequest' | 'reserveSnapshot' | 'call', size: number): number {
    const { bindings } = this.alive();
    try {
      return bindings[entry](size);
    } catch (cause) {
      // The core stopped half way, so nothing in its memory can be trusted.
      if (ranOutOfMemory(bindings)) {
        this.dispose('ran out of memory');
        throw outOfMemory(', and the book is closed', cause);
      }
      this.dispose('was closed when its engine stopped');
      const message = `The engine stopped (${describeCause(cause)}), and the book is closed. Open it again, and report this if it recurs.`;
      throw new RatebookError('ENGINE_FAILED', message, { cause });
    }
  }

  #member(position: number): number {
    return this.#words[this.#header + position] as number;
  }

  #part(position: number): Uint8Array {
    return this.#bytes.subarray(this.#member(position), this.#member(position) + this.#member(position + 1));
  }

  #copyIn(bytes: Uint8Array, address: number): void {
    if (address === 0) throw outOfMemory('');
    this.#refreshViews();
    this.#bytes.set(bytes, address >>> 0);
  }

  /** A view is left empty when the memory grows. */
  #refreshViews(): void {
    if (this.#words.length > 0) return;
    const { buffer } = this.alive().memory;
    this.#bytes = new Uint8Array(buffer);
    this.#words = new Uint32Array(buffer);
  }
}
