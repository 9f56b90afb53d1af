import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from 'ratebook/build';
import ts from 'typescript';
import { workFolder } from '../support/command.js';
import { oddBook, oddTexts, own } from './odd-texts.js';

const { run, write } = workFolder({});
const unsafe = /[^\P{Cc}\n]|[\u2028\u202e]/u;
const night = '--from 2027-01-20 --to 2027-01-21';

/** Runs the command, and asserts that it sent nothing that could steer a terminal. */
function safely(status, line, ...words) {
  const result = run(line, ...words);
  assert.equal(result.status, status, `${line}: ${result.stderr}`);
  assert.doesNotMatch(result.stdout + result.stderr, unsafe, line);
  return result;
}

for (const odd of ['__proto__', 'or', '👩‍👩‍👧\x1b]0;title\x07\x9b2J\u202e\r']) {
  test(`${encodeURI(odd)} is data in every command`, () => {
    write('config.json', JSON.stringify(oddBook(odd)));
    const [term, cell] = [`${odd}=${odd}`, own([odd, odd])];
    const json = (line, ...words) => {
      assert.notEqual(safely(0, line, ...words).stdout, '');
      return JSON.parse(safely(0, line, ...words, '--json').stdout);
    };
    safely(0, 'build -c config.json -o book');
    assert.deepEqual(json('find book --explain', term).price, oddBook(odd).prices.source[0]);
    assert.deepEqual(json('search book --table reservations', term).edges[0].node[odd], odd);
    assert.deepEqual(json(`free book ${night}`, term).edges[0].node, { id: odd, ...cell });
    assert.equal(json(`stays book ${night} --fact`, term).edges[0].node.total, '1.50');
    assert.equal(json('inspect book').tables.prices.conditions[0].name, odd);
  });
}

test('escapes in warnings, faults and findings are shown, not sent', () => {
  const evil = '\x1b[2J\x9b\u202e!';
  const stay = { resource: evil, from: '2027-01-01', to: '2027-01-02' };
  const twins = [1, 2].map((n) => ({ id: `${evil}${n}`, [evil]: evil, amount: n }));
  const calendar = {
    from: stay.from,
    to: stay.to,
    reservations: { source: twins.map(({ id }) => ({ id, ...stay })) },
  };
  write('twins.json', JSON.stringify({ prices: { source: twins }, calendar }));
  write(`${evil}.csv`, `Title ${evil}\n${evil},amount\na,1\nb,${evil}\n`);
  write('broken.json', `{ "prices": ${evil} }`);
  const results = [
    safely(0, 'build -c twins.json -o twins'),
    safely(1, 'check twins'),
    safely(1, 'find twins'),
    safely(2, 'search twins --order-by nothing'),
    safely(2, 'build -o x', `${evil}.csv`),
    safely(2, 'build -o x -c broken.json'),
    safely(2, 'find', `--${evil}`),
  ];
  for (const { stdout, stderr } of results) assert.match(stdout + stderr, /\\u001b/);
});

test('any name is a property name in generated types, and never code', async () => {
  const names = [...oddTexts, 'new', 'get', 'readonly', '1', 'a b', '*/', '"; export const x = 1; //'];
  const source = [own(['id', 'a'], ['amount', 1], ...names.map((name) => [name, 'x']))];
  write('named', await build({ prices: { source }, resources: { source } }));
  const file = ts.createSourceFile('named.ts', safely(0, 'types named').stdout, ts.ScriptTarget.Latest);
  assert.deepEqual(file.parseDiagnostics, []);
  assert.deepEqual(
    file.statements.map(({ kind }) => kind),
    [ts.SyntaxKind.InterfaceDeclaration],
  );
  const [row, input, facts] = file.statements[0].members[0].type.members.map(({ type }) => {
    assert.ok(type.members.every(ts.isPropertySignature));
    return new Set(type.members.map(({ name }) => name.text));
  });
  assert.deepEqual(facts, new Set(names));
  for (const fields of [row, input]) assert.deepEqual(fields, new Set(['id', 'amount', ...names]));
});
