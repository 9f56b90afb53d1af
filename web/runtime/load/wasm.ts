import createGlue from 'generated:glue';
import type { Bindings, CoreModule } from '../core/module.js';
import { RatebookError, show } from '../errors.js';
import type { WasmSource } from '../types.js';
import { asBytes, isUrl, kindOf } from '../values/kinds.js';
import { compileBytes, compileUrl } from './compile.js';
import { describeCause, describeLocation } from './location.js';
import { compileOwnWasm } from './own-wasm.js';
import { checkVersion, WrongVersion } from './version.js';

const pageBytes = 65_536;
/** INITIAL_MEMORY and MAXIMUM_MEMORY in cmake/wasm.cmake. */
const initialPages = 32;
const mostPages = 65_536;

const byLocation = new Map<string | undefined, Promise<WebAssembly.Module>>();
const byBytes = new WeakMap<object, Promise<WebAssembly.Module>>();

interface Cache<Key> {
  get(key: Key): Promise<WebAssembly.Module> | undefined;
  set(key: Key, value: Promise<WebAssembly.Module>): unknown;
  delete(key: Key): unknown;
}

function pagesWithin(memoryLimit: number | undefined): number {
  if (memoryLimit === undefined) return mostPages;
  if (typeof memoryLimit !== 'number' || !(memoryLimit > 0)) {
    throw new RatebookError(
      'INVALID_QUERY',
      `memoryLimit must be a number of bytes, not ${show(memoryLimit)}.`,
    );
  }
  const pages = Math.min(Math.floor(memoryLimit / pageBytes), mostPages);
  if (pages >= initialPages) return pages;
  const least = initialPages * pageBytes;
  throw new RatebookError(
    'LIMIT_EXCEEDED',
    `A book needs at least ${least} bytes of memory. Raise memoryLimit.`,
  );
}

function createMemory(maximum: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: initialPages, maximum });
  } catch (cause) {
    // Some phones set the whole maximum aside at once, and refuse a large one.
    if (maximum > 4096) return createMemory(maximum >>> 1);
    const message =
      'The host has no WebAssembly memory for another book or build. Chromium holds about 125 at once, however small. ' +
      'Call dispose() on books that are not in use.';
    throw new RatebookError('LIMIT_EXCEEDED', message, { cause });
  }
}

async function instantiate(module: WebAssembly.Module, pages: number): Promise<CoreModule> {
  checkVersion(module);
  const memory = createMemory(pages);
  const bindings = await new Promise<Bindings>((resolve, reject) => {
    const silent = () => {};
    createGlue<Bindings>({
      wasmMemory: memory,
      print: silent,
      printErr: silent,
      instantiateWasm(imports, receive) {
        WebAssembly.instantiate(module, imports)
          .then((instance) => receive(instance, module))
          .catch(reject);
        return {};
      },
    }).then(resolve, reject);
  });
  return { memory, bindings };
}

/** Compiles once for each key. What fails, then or as it starts, is forgotten, so a later call tries again. */
async function instantiateCached<Key>(
  cache: Cache<Key>,
  key: Key,
  compile: () => Promise<WebAssembly.Module>,
  pages: number,
): Promise<CoreModule> {
  const module = cache.get(key) ?? compile();
  cache.set(key, module);
  try {
    return await instantiate(await module, pages);
  } catch (error) {
    if (cache.get(key) === module) cache.delete(key);
    throw error;
  }
}

function instantiateFrom(wasm: WasmSource | undefined, pages: number): Promise<CoreModule> {
  if (wasm === undefined) return instantiateCached(byLocation, undefined, compileOwnWasm, pages);
  if (typeof wasm === 'string' || isUrl(wasm)) {
    return instantiateCached(byLocation, String(wasm), () => compileUrl(wasm), pages);
  }
  if (kindOf(wasm) === 'WebAssembly.Module') return instantiate(wasm, pages);
  const bytes = asBytes(wasm);
  if (bytes) return instantiateCached(byBytes, wasm, () => compileBytes(bytes), pages);
  throw new RatebookError(
    'INVALID_QUERY',
    `wasm must be a URL, bytes or a WebAssembly.Module, not ${show(wasm)}.`,
  );
}

function adviceOn(wasm: WasmSource | undefined, cause: unknown): string {
  if (/security.policy|unsafe-eval|\bCSP\b/i.test(describeCause(cause))) {
    return "The Content-Security-Policy must allow 'wasm-unsafe-eval' in script-src.";
  }
  if (wasm !== undefined) return 'The wasm option must be the ratebook.wasm of this version of the package.';
  if (cause instanceof WrongVersion)
    return 'A cache may hold the ratebook.wasm of another version. Serve this one.';
  return Object(cause).name === 'TypeError'
    ? 'Check the connection, and try again.'
    : 'A host that forbids compiling must pass a WebAssembly.Module as the wasm option.';
}

/** A new instance of the core, with its own memory of at most `memoryLimit` bytes. Only the caller holds it. */
export async function instantiateCore(wasm?: WasmSource, memoryLimit?: number): Promise<CoreModule> {
  try {
    return await instantiateFrom(wasm, pagesWithin(memoryLimit));
  } catch (cause) {
    if (cause instanceof RatebookError) throw cause;
    const from = typeof wasm === 'string' || isUrl(wasm) ? ` from ${describeLocation(wasm)}` : '';
    const fix = adviceOn(wasm, cause);
    throw new RatebookError(
      'LOAD_FAILED',
      `Could not load the engine${from} (${describeCause(cause)}). ${fix}`,
      {
        cause,
      },
    );
  }
}
