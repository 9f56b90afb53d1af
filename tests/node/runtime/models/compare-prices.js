import assert from 'node:assert/strict';
import { assertFails } from '../../support/books.js';
import { given, times } from '../../support/random.js';
import { compareFacet, compareQuery } from './compare-table.js';
import { membersOf } from './prefixes.js';
import { admits, compare, distinct, isFilterObject, shown, shownRow } from './values.js';

function shownResult(info, { price, candidates, ...rest }, select) {
  const show = (row) => shownRow(info, row, select);
  return {
    ...rest,
    ...(price && { price: show(price) }),
    ...(candidates && { candidates: candidates.map(show) }),
  };
}

/** `find` on each of the facts, and `findMany` on all of them. */
function compareFinds({ table, info, model }, factsList, options) {
  const answerable = [];
  for (const facts of factsList) {
    const expected = shownResult(info, model.find(facts, options), options.select);
    given({ facts, options }, () => {
      if (expected.status === 'clash') return assertFails(() => table.find(facts, options), 'INVALID_QUERY');
      assert.deepEqual(table.find(facts, options), expected);
      answerable.push({ facts, expected });
    });
  }
  const results = table.findMany(
    answerable.map(({ facts }) => facts),
    options,
  );
  assert.equal(results.length, answerable.length);
  for (const [index, { facts, expected }] of answerable.entries()) {
    given({ findMany: facts, options }, () => assert.deepEqual(results[index], expected));
  }
}

function compareExplanation({ table, info, model }, known, options) {
  const expected = model.find(known, options);
  if (expected.status === 'clash') return;
  const { beaten, nearest, ...result } = table.explain(known, options);
  assert.deepEqual(result, shownResult(info, expected));

  const facts = model.settled(known, options.complete);
  const contest = model.contest(facts);
  assert.equal(beaten.length, Math.min(20, contest.beaten.length));
  // Rows in different currencies have no order by amount.
  if (!model.mixes(contest.beaten, facts)) {
    assert.deepEqual(
      beaten.map(({ price }) => price.id),
      contest.beaten.slice(0, 20).map(({ id }) => id),
    );
  }
  for (const { price, by, condition } of beaten) {
    const winners = contest.sure.filter((row) => contest.candidates.includes(row));
    const verdicts = winners.map((winner) => contest.rank(winner, model.byId.get(price.id)));
    const agrees = (verdict) => verdict.side < 0 && verdict.by === by && verdict.condition === condition;
    assert.ok(verdicts.some(agrees), `${price.id} did not lose by ${by} ${condition}`);
  }

  if (expected.status !== 'none') return assert.deepEqual(nearest, []);
  const misses = model.rows.map((row) => model.failed(row, facts).length);
  const fewest = Math.min(...misses);
  assert.equal(nearest.length, Math.min(20, misses.filter((count) => count === fewest).length));
  for (const { price, failed } of nearest) {
    assert.deepEqual(failed, model.failed(model.byId.get(price.id), facts));
    assert.equal(failed.length, fewest);
  }
}

/**
 * Asserts that choices are in order, do not overlap, and offer each value that a row names or bounds and no
 * other. Returns the probes that each choice stands for.
 */
function assertChoices(model, condition, choices) {
  const { type, probes } = condition;
  const cells = model.rows.map((row) => model.cell(row, condition)).filter((cell) => cell !== null);
  const namesOf = (cell) => (isFilterObject(cell) ? (cell.in ?? cell.notIn ?? cell.ne ?? []) : cell);
  const parts = condition.kind === 'bands' ? model.rows.flatMap((row) => row[condition.name] ?? []) : cells;
  const named = distinct(type, parts.flatMap(namesOf));
  const bands = cells.filter((cell) => condition.kind === 'bands' || [namesOf(cell)].flat().length === 0);
  const isNamed = (value) => named.some((other) => compare(type, value, other) === 0);
  const offered = probes.filter((value) => isNamed(value) || bands.some((band) => admits(type, band, value)));

  const members = choices.map(({ value }) => probes.filter((probe) => admits(type, value, probe)));
  assert.deepEqual(members.flat(), offered);
  assert.ok(
    members.every((values) => values.length > 0),
    'a choice is empty',
  );
  const bare = choices.map(({ value }) => value).filter((value) => !isFilterObject(value));
  assert.deepEqual(bare.filter(isNamed).length, named.length);
  return members;
}

/** Asserts that the choices are the prefixes that rows name, and of a range its first code and some later ones. */
function assertPrefixChoices(model, { name }, choices) {
  const cells = model.rows.map((row) => row[name]).filter((cell) => cell !== null);
  const values = choices.map(({ value }) => value);
  const named = cells.flatMap(membersOf).map(({ text }) => text.toUpperCase());
  const firsts = cells.flatMap((cell) => cell.split(/[,;|\n]/)).map((member) => membersOf(member)[0]);
  assert.deepEqual(
    values,
    [...new Set(values)].filter((value) => named.includes(value)),
  );
  for (const { text } of firsts) assert.ok(values.includes(text.toUpperCase()), `${text} is no choice`);
  return values.map((value) => [value]);
}

/** Asserts that the choices which a condition has `listed` come first, in that order. Gives all in their usual order. */
function assertListedFirst({ type, probes, listed }, choices) {
  if (!listed) return choices;
  const placeOf = ({ value }) =>
    isFilterObject(value) ? -1 : listed.findIndex((each) => each !== null && admits(type, each, value));
  const firstProbe = ({ value }) => probes.findIndex((probe) => admits(type, value, probe));
  const usual = choices.toSorted((a, b) => firstProbe(a) - firstProbe(b));
  assert.deepEqual(choices, [
    ...usual.filter((choice) => placeOf(choice) >= 0).sort((a, b) => placeOf(a) - placeOf(b)),
    ...usual.filter((choice) => placeOf(choice) < 0),
  ]);
  return usual;
}

function compareOptions(random, subject, facts) {
  const { table, info, model } = subject;
  const all = table.options(facts);
  assert.deepEqual(
    Object.keys(all),
    model.conditions.map(({ name }) => name),
  );
  const amount = info.fields.find(({ name }) => name === 'amount');
  for (const condition of random.some(model.conditions, 1, 2)) {
    const { name } = condition;
    assert.deepEqual(table.options(facts, { fields: [name] }), { [name]: all[name] });
    const choices = assertListedFirst(condition, all[name]);
    const assertOffered = condition.kind === 'prefix' ? assertPrefixChoices : assertChoices;
    const members = given({ name, choices }, () => assertOffered(model, condition, choices));
    for (const index of random.some([...choices.keys()], 6, 6)) {
      const { value, ...left } = choices[index];
      const member = random.pick(members[index]);
      const { count, minAmount } = model.option(facts, name, member);
      given({ name, value }, () => {
        assert.deepEqual(left, { count, minAmount: shown(amount, minAmount) });
        assertHandedBack(
          subject,
          { ...facts, [name]: random.pick([value, [value]]) },
          { ...facts, [name]: member },
        );
      });
    }
  }
}

/** Asserts that facts with a listed choice are answered as those with a value of that choice are. */
function assertHandedBack({ table, info, model }, chosen, facts) {
  const expected = shownResult(info, model.find(facts));
  if (expected.status === 'clash') return;
  assert.deepEqual([table.find(chosen), ...table.findMany([chosen])], [expected, expected]);
  assert.equal(table.count({ facts: chosen }), model.filter({ facts }).length);
}

function comparePriceFacet(random, subject, scope) {
  const { table, model } = subject;
  const condition = random.pick(model.conditions);
  if (condition.kind !== 'rules' && condition.kind !== 'bands')
    return compareFacet(subject, random.pick(condition.columns), scope);
  const { name, type } = condition;
  given({ facet: name, ...scope }, () => {
    const facet = table.facets({ ...scope, fields: [name] })[name];
    const cells = model.facetRows(name, scope).map((row) => model.cell(row, condition));
    if (model.rows.some((row) => row[name] === null)) {
      assert.deepEqual(facet.pop(), { value: null, count: cells.filter((cell) => cell === null).length });
    }
    for (const [index, values] of assertChoices(model, condition, facet).entries()) {
      const admitting = cells.filter((cell) => cell !== null && admits(type, cell, random.pick(values)));
      assert.equal(facet[index].count, admitting.length);
    }
  });
}

/** Asserts that every read of a view's prices agrees with the model, on `rounds` sets of random questions. */
export function comparePrices(random, view, model, made, rounds) {
  const subject = { table: view.prices, info: view.info.tables.prices, model };
  assert.equal(subject.info.rows, model.byId.size);
  for (let round = 0; round < rounds; round++) {
    const complete = random.chance(0.3);
    const select = random.pick([undefined, ['id'], ['amount', 'priority']]);
    compareFinds(
      subject,
      times(8, () => made.facts()),
      { complete, select },
    );
    const facts = made.facts();
    given({ explain: facts, complete }, () => compareExplanation(subject, facts, { complete }));
    given({ options: facts }, () => compareOptions(random, subject, facts));
    const { orderBy, ...scope } = made.query();
    compareQuery(random, subject, { ...scope, orderBy });
    comparePriceFacet(random, subject, scope);
  }
}
