import { show } from '../../runtime/errors.js';
import { claimRuleColumns, type ResourceRules } from '../calendar/rules.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { ColumnData, CoreBuilder, TextList } from '../core-builder.js';
import type { CalendarRules, ResourcesOptions } from '../types.js';
import { faultDuplicates, refuseFaults } from './duplicates.js';
import { TableColumns } from './table-columns.js';

/** What the calendar and the price tables need to know of the resource table. */
export interface ListedResources {
  label: string;
  ids: TextList;
  fields: readonly ColumnData[];
  rules: ResourceRules;
  /** Where the ids are only row numbers: the columns that could hold real ones. */
  idCandidates: readonly string[] | undefined;
}

/** Refuses to let `user`, which names resources, find them by row number. */
export function requireResourceIds({ label, idCandidates }: ListedResources, user: string): void {
  if (!idCandidates) return;
  throw badOption(
    `${label} has no column named "id", but ${user} names resources. Set resources.id to the column that holds those names: ${idCandidates.map(show).join(', ')}.`,
  );
}

/** Types and checks the resource table, and hands it to the core. */
export async function addResources(
  core: CoreBuilder,
  table: RawTable,
  options: ResourcesOptions,
  calendarRules: CalendarRules,
): Promise<ListedResources> {
  const columns = new TableColumns(table, 'resources', options);
  const rules = claimRuleColumns(columns, calendarRules);
  const resources = await columns.finish();
  refuseFaults(table, resources.id, columns.ids);

  await table.context.report({ phase: 'index', table: 'resources', rows: table.rows });
  faultDuplicates(table, resources.id, columns.ids, core.addResources(resources));
  table.faults.throwIfAny();
  const idCandidates = columns.idColumn === undefined && table.rows > 0 ? table.names : undefined;
  return { label: table.origin.label, ids: columns.ids, fields: resources.columns, rules, idCandidates };
}
