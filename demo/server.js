// Compiles the demo's server, which is TypeScript, and starts it. PORT picks the port; 0 takes a free one.
import { rename } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const compiled = new URL('../build/demo/server.js', import.meta.url);
// Several demos may start at once, and none must import another's half-written file.
const draft = `${fileURLToPath(compiled)}.${process.pid}`;
await build({
  entryPoints: [fileURLToPath(new URL('server/main.ts', import.meta.url))],
  outfile: draft,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  tsconfigRaw: { compilerOptions: { jsx: 'react-jsx', jsxImportSource: 'preact' } },
});
await rename(draft, compiled);
const { start } = await import(compiled);
await start({ source: new URL('.', import.meta.url), port: Number(process.env.PORT || 7283) });
