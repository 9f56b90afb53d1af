// Modules that scripts/lib/bundle.js makes from the output of Emscripten.

declare module 'generated:glue' {
  interface GlueOptions {
    wasmMemory: WebAssembly.Memory;
    instantiateWasm(
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ): object;
    print(text: string): void;
    printErr(text: string): void;
  }

  /** Resolves to an object with the functions that bindings/module.cpp registers. */
  export default function createGlue<Bindings>(options: GlueOptions): Promise<Bindings>;
}

declare module 'generated:version' {
  const version: string;
  export default version;
}

declare module 'generated:wasm-base64' {
  const text: string;
  export default text;
}
