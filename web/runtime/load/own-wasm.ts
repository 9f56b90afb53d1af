import { compileUrl } from './compile.js';

async function inlinedCopy(): Promise<Uint8Array<ArrayBuffer>> {
  const binary = atob((await import('generated:wasm-base64')).default);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/**
 * Compiles the package's own ratebook.wasm. Most bundlers copy a file that is named like this. Where one
 * does not, a copy inside a script is imported instead, which none loses.
 */
export async function compileOwnWasm(): Promise<WebAssembly.Module> {
  try {
    return await compileUrl(new URL('./ratebook.wasm', import.meta.url));
  } catch {
    return WebAssembly.compile(await inlinedCopy());
  }
}
