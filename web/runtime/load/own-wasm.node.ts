import base64 from 'generated:wasm-base64';

/** Compiles the package's own module. It is inlined, because server bundlers leave other files behind. */
export function compileOwnWasm(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(Buffer.from(base64, 'base64'));
}
