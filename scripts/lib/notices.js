import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './run.js';

const emscripten = `Emscripten: Copyright (c) 2010-2014 Emscripten authors.
musl: Copyright (c) 2005-2020 Rich Felker, et al.
Both are under the MIT License, whose terms are printed above.`;

function packageNotice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
  const file = readdirSync(join(root, folder)).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file ? readFileSync(join(root, folder, file), 'utf8') : `Licence: ${license}`;
  return [`${name} ${version}, in the browser bundles`, text];
}

/** The licences of all the code that the package holds and did not write, given the browser bundle's inputs. */
export function notices(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [
    ['CRoaring 4.5.0, in ratebook.wasm', readFileSync(join(root, 'build/croaring/LICENSE'), 'utf8')],
    ["Emscripten's runtime and its C library, in ratebook.wasm and the bundles", emscripten],
    ...[...new Set(folders)].sort().map(packageNotice),
  ]
    .map(([title, text]) => `${title}\n${'='.repeat(title.length)}\n\n${text.trim()}\n`)
    .join('\n\n');
}
