import { array, clampedCount, flag, options, wholeNumber } from '../encode/arguments.js';
import { writeFacts } from '../encode/facts.js';
import { chosen, writeIndexes } from '../encode/page.js';
import { optionsOf } from './options.js';
import { quote } from './quote.js';
import type { View } from './view.js';

const defaultFindings = 1000;
const findOptionNames = ['select', 'complete'];

/** The reads that only a table of prices has. */
export function priceReads(view: View, name: string) {
  function findOptions(given: unknown, of: string) {
    view.assertAlive();
    const { select, complete } = options(given, of, findOptionNames);
    return {
      fields: chosen(select, 'select', view.schema.table(name).fields),
      complete: flag(complete, 'complete'),
    };
  }

  function findMany(factsList: unknown, given: unknown, of: string): unknown[] {
    const { fields, complete } = findOptions(given, of);
    const list = array(factsList, 'The list of facts');
    view.draw(list.length);
    return view.session.finderOf(name).findMany(view.version, list, fields, complete);
  }

  return {
    find: (facts?: unknown, given?: unknown) => findMany([facts ?? {}], given, 'find')[0],
    findMany: (factsList: unknown, given?: unknown) => findMany(factsList, given, 'findMany'),
    quote: (lines: unknown, given?: unknown) => quote(view, name, lines, given),
    explain(facts?: unknown, given?: unknown) {
      const { fields, complete } = findOptions(given, 'explain');
      const request = view.request('explain').text(name).flag(complete);
      writeIndexes(request, fields);
      writeFacts(request, facts, view.schema.table(name), view.schema.zone);
      return view.send(request, 1);
    },
    options: (facts?: unknown, given?: unknown) => optionsOf(view, name, facts, given),
    check(given?: unknown) {
      const request = view.request('check').text(name);
      const limit = wholeNumber(options(given, 'check', ['limit']).limit ?? defaultFindings, 'limit', 1);
      return view.send(request.u32(clampedCount(limit)));
    },
  };
}
