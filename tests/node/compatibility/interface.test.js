import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { publicNames } from './interface.js';

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const path = 'tests/fixtures/interface.json';
const promised = Object.fromEntries(
  Object.entries(JSON.parse(read(path))).map(([where, names]) => [where, names.split(' ')]),
);
const present = await publicNames();

/** The names of `these` that `those` lacks. */
const beyond = (these, those) =>
  Object.entries(these).flatMap(([where, names]) =>
    names.filter((name) => !those[where]?.includes(name)).map((name) => `${where}: ${name}`),
  );

test('no export, type, method, error code, command or flag is ever taken away', () => {
  assert.deepEqual(beyond(promised, present), []);
});

test(`each new one is added to ${path}, and so promised`, () => {
  assert.deepEqual(beyond(present, promised), []);
});

test('the reference names every export, method and error code', () => {
  const words = new Set(
    read('docs/reference.md')
      .match(/`[^`\n]+`/g)
      .join()
      .match(/\w+/g),
  );
  const described = Object.entries(present).filter(([where]) => !/^(entries|types|flags)/.test(where));
  assert.deepEqual(
    described.flatMap(([, names]) => names).filter((name) => !words.has(name)),
    [],
  );
});
