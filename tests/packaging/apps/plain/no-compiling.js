// A host that hands over a compiled module and forbids compiling bytes, as edge runtimes do.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { open } from 'ratebook';
import { build } from 'ratebook/build';

const snapshot = await build({ prices: { source: [{ plan: 'basic', amount: '19.90' }] } });
const bytes = readFileSync(createRequire(import.meta.url).resolve('ratebook/ratebook.wasm'));
const wasm = new WebAssembly.Module(bytes);
const instantiate = WebAssembly.instantiate;
const forbid = () => Promise.reject(new WebAssembly.CompileError('Code generation is disallowed'));
WebAssembly.compile = WebAssembly.compileStreaming = WebAssembly.instantiateStreaming = forbid;
WebAssembly.Module = new Proxy(WebAssembly.Module, {
  construct() {
    throw new WebAssembly.CompileError('Code generation is disallowed');
  },
});
WebAssembly.instantiate = (module, imports) => (module === wasm ? instantiate(module, imports) : forbid());

const refusal = await open(snapshot, { wasm: bytes }).catch((error) => error.code);
const book = await open(snapshot, { wasm });
console.log(refusal, book.prices.find({ plan: 'basic' }).price.amount);
