import { checkStatus, fileOf } from './location.js';
import { platform } from './platform.js';

export function compileBytes(bytes: Uint8Array): Promise<WebAssembly.Module> {
  return WebAssembly.compile(bytes as Uint8Array<ArrayBuffer>);
}

/** Compiles a file or a download, whatever content type it is served with. */
export async function compileUrl(location: string | URL): Promise<WebAssembly.Module> {
  const file = fileOf(location);
  if (file !== undefined && platform.readFile) return compileBytes(await platform.readFile(file));
  const response = checkStatus(await fetch(location));
  // Compiling while downloading is sooner and lets the browser cache the code, but insists on the type.
  if (response.headers.get('content-type') === 'application/wasm' && 'compileStreaming' in WebAssembly) {
    return WebAssembly.compileStreaming(response);
  }
  return WebAssembly.compile(await response.arrayBuffer());
}
