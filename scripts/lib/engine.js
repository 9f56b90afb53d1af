// What the build makes of the compiled module: its glue, its version, and the TypeScript side of its boundary.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles, root } from './run.js';

export const boundaryFile = 'web/runtime/core/boundary.ts';

const compiled = join(root, 'build/wasm');

/** The loader hands the glue its module. Left in, the glue's own URLs would send bundlers after a file. */
export function glue() {
  return readFileSync(join(compiled, 'ratebook.js'), 'utf8')
    .replace(/new URL\(["']ratebook\.wasm["'],\s*import\.meta\.url\)/g, '""')
    .replaceAll('import.meta.url', '""');
}

/** Such as `1.2.0+3fa91c07`. The hash of the C++ tells apart the builds between two releases. */
export function engineVersion() {
  const hash = createHash('sha256');
  for (const file of ['src', 'bindings'].flatMap((folder) => listFiles(folder, /\.(h|cpp)$/)).sort())
    hash.update(readFileSync(join(root, file)));
  return `${JSON.parse(readFileSync(join(root, 'package.json'))).version}+${hash.digest('hex').slice(0, 8)}`;
}

/** A compiled module, with its version in a custom section that can be read before the module runs. */
export function stampedModule(folder = compiled) {
  const sized = (bytes) => Buffer.concat([Buffer.of(bytes.length), bytes]);
  const section = sized(Buffer.concat([sized(Buffer.from('ratebook')), Buffer.from(engineVersion())]));
  if (section.length > 128) throw new Error('The version is too long for a length of one byte.');
  return Buffer.concat([readFileSync(join(folder, 'ratebook.wasm')), Buffer.of(0), section]);
}

/** Sends the module its first operation, which src/wire/boundary.cpp answers. */
async function askBoundary() {
  const { default: createGlue } = await import(`data:text/javascript,${encodeURIComponent(glue())}`);
  const memory = new WebAssembly.Memory({ initial: 32, maximum: 256 });
  const module = await WebAssembly.compile(stampedModule());
  const core = await createGlue({
    wasmMemory: memory,
    instantiateWasm(imports, receive) {
      WebAssembly.instantiate(module, imports).then((instance) => receive(instance, module));
      return {};
    },
  });
  const request = new Uint8Array(5);
  const address = core.reserveRequest(request.length);
  new Uint8Array(memory.buffer).set(request, address);
  const header = core.call(request.length);
  const [json, size] = new Uint32Array(memory.buffer, header);
  return JSON.parse(Buffer.from(memory.buffer, json, size));
}

/** The text of `boundaryFile`. */
export async function boundarySource() {
  const source = [
    '// Generated from src/wire/boundary.cpp by `npm run build`. Change the C++, not this file.',
    ...Object.entries(await askBoundary()).map(
      ([name, value]) => `export const ${name} = ${JSON.stringify(value)} as const;`,
    ),
  ].join('\n\n');
  const biome = join(root, 'node_modules/@biomejs/biome/bin/biome');
  const args = [biome, 'format', '--vcs-enabled=false', `--stdin-file-path=${boundaryFile}`];
  return execFileSync(process.execPath, args, { cwd: root, input: source, encoding: 'utf8' });
}
