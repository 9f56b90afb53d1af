import { array, clampedCount, flag, options, wholeNumber } from '../encode/arguments.js';
import { writeFacts } from '../encode/filter.js';
import { chosen, writeIndexes } from '../encode/page.js';
import { optionsOf } from './options.js';
import { quote } from './quote.js';
import type { View } from './view.js';

const defaultFindings = 1000;
const findOptionNames = ['select', 'complete'];

function findOptions(view: View, given: unknown, of: string) {
  view.assertAlive();
  const { select, complete } = options(given, of, findOptionNames);
  return {
    fields: chosen(select, 'select', view.schema.table('prices').fields),
    complete: flag(complete, 'complete'),
  };
}

function findMany(view: View, factsList: unknown, given: unknown, of: string): unknown[] {
  const { fields, complete } = findOptions(view, given, of);
  const list = array(factsList, 'The list of facts');
  view.draw(list.length);
  return view.session.finder.findMany(view.version, list, fields, complete);
}

/** The reads that only the price table has. */
export function priceReads(view: View) {
  return {
    find: (facts?: unknown, given?: unknown) => findMany(view, [facts ?? {}], given, 'find')[0],
    findMany: (factsList: unknown, given?: unknown) => findMany(view, factsList, given, 'findMany'),
    quote: (lines: unknown, given?: unknown) => quote(view, lines, given),
    explain(facts?: unknown, given?: unknown) {
      const { fields, complete } = findOptions(view, given, 'explain');
      const request = view.read('explain').flag(complete);
      writeIndexes(request, fields);
      writeFacts(request, facts, view.schema);
      return view.send(request, 1);
    },
    options: (facts?: unknown, given?: unknown) => optionsOf(view, facts, given),
    check(given?: unknown) {
      const request = view.read('check');
      const limit = wholeNumber(options(given, 'check', ['limit']).limit ?? defaultFindings, 'limit', 1);
      return view.send(request.u32(clampedCount(limit)));
    },
  };
}
