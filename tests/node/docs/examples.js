// Turns the examples of a Markdown page into a module that checks the results they state.
//
// - The `js` blocks of a page run in order, and each sees the names of those before it.
// - After an expression, `// => value` states its result, on the same line or the next ones. In an object, `…`
//   stands for the properties that are left out.
// - `// throws CODE`, with an object of details if wanted, states the RatebookError that it throws.
// - A block opened with ```csv title="prices.csv" is a file that the examples can read.
// - A block opened with ```js ignore is not run.
import assert from 'node:assert/strict';
import ts from 'typescript';

const REST = Symbol('the other properties');

/** What `…` becomes in a stated result. */
export const rest = { [REST]: true };

/** `actual` as plain data, without the properties that `stated` leaves out. */
function trimmed(actual, stated) {
  if (typeof actual !== 'object' || actual === null) return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => trimmed(item, stated?.[index]));
  const keys = Object.keys(stated?.[REST] ? stated : actual);
  const entries = keys.map((key) => [key, trimmed(actual[key], stated?.[key])]);
  return { ...Object.fromEntries(entries), ...(stated?.[REST] && rest) };
}

export const assertResult = (actual, stated) => assert.deepEqual(trimmed(actual, stated), stated);

export const assertThrown = (action, code, details) =>
  assert.rejects(action, { name: 'RatebookError', code, ...details });

function blocksOf(markdown) {
  return [...markdown.matchAll(/^```(\w*)(.*)\n([\s\S]*?)^```$/gm)].map(([, language, flags, text]) => ({
    runs: language === 'js' && !/\bignore\b/.test(flags),
    file: /title="(.+?)"/.exec(flags)?.[1],
    text,
  }));
}

function translate(statement, following) {
  const code = statement.getText().replace(/;$/, '');
  if (ts.isImportDeclaration(statement)) {
    const names = statement.importClause.getText().replaceAll(' as ', ': ');
    const target = names.startsWith('{') ? names : `{ default: ${names} }`;
    return `const ${target} = await import(${JSON.stringify(import.meta.resolve(statement.moduleSpecifier.text))});`;
  }
  const comment = /^\s*\/\/ (=>|throws) (.*(?:\n\/\/ .*)*)/.exec(following);
  if (!comment || !ts.isExpressionStatement(statement)) return `${code};`;
  const stated = comment[2].replaceAll('\n//', '\n').replaceAll('…', '...__doc.rest');
  return comment[1] === '=>'
    ? `__doc.assertResult(${code}, ${stated}); __checked++;`
    : `await __doc.assertThrown(async () => ${code}, ${stated.replace(/^\w+/, "'$&',")}); __checked++;`;
}

/** A page's files, how many results it states, and a module whose `checked` says how many of them held. */
export function examplesOf(markdown) {
  const blocks = blocksOf(markdown);
  const scripts = blocks.filter(({ runs }) => runs).map(({ text }) => text);
  const scopes = scripts.map((text) => {
    const { statements } = ts.createSourceFile('example.js', text, ts.ScriptTarget.Latest, true);
    return `{\n${statements.map((statement) => translate(statement, text.slice(statement.end))).join('\n')}\n`;
  });
  const header = `import * as __doc from ${JSON.stringify(import.meta.url)};\nlet __checked = 0;\n`;
  return {
    files: blocks.filter(({ file }) => file),
    stated: scripts.join('').match(/\/\/ (=>|throws) /g)?.length ?? 0,
    module: `${header}${scopes.join('')}${'}'.repeat(scopes.length)}\nexport { __checked as checked };\n`,
  };
}
