import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import ts from 'typescript';
import { checkout, Project } from './project.js';

const project = await Project.withTarball('checkers');

test('publint passes', async () => {
  const { stdout } = await project.bin('publint', ['run', project.tarball, '--strict']);
  assert.doesNotMatch(stdout, /Errors|Warnings/);
});

test('Are The Types Wrong passes', async () => {
  const flags = ['--profile', 'esm-only', '--no-definitely-typed', '--exclude-entrypoints', 'ratebook.wasm'];
  assert.match((await project.bin('attw', [project.tarball, ...flags])).stdout, /ratebook\/store/);
});

for (const [module, resolution] of Object.entries({ nodenext: 'nodenext', esnext: 'bundler' })) {
  test(`the types compile without Node's, under ${resolution} resolution`, async () => {
    const flags = ['--strict', '--noEmit', '--target', 'es2022', '--module', module];
    const tsc = join(checkout, 'node_modules/.bin/tsc');
    assert.equal(
      (await project.run(tsc, ['typed.ts', ...flags, '--moduleResolution', resolution])).stdout,
      '',
    );
  });
}

test('every export has a doc comment', () => {
  const entries = ['runtime', 'shelf', 'builder', 'store'].map((name) =>
    project.path('node_modules/ratebook/dist/types', name, 'index.d.ts'),
  );
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const exported = entries
    .flatMap((entry) => checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));

  assert.ok(
    ['open', 'openShelf', 'build', 'sharedCalendar'].every((name) =>
      exported.some((symbol) => symbol.name === name),
    ),
  );
  const bare = exported.filter((symbol) => symbol.getDocumentationComment(checker).length === 0);
  assert.deepEqual(
    bare.map(({ name }) => name),
    [],
  );
});
