import type { RawTable } from '../collect/raw-table.js';
import type { Sources } from '../collect/sources.js';
import type { ColumnData, CoreBuilder } from '../core-builder.js';
import { warnOfBrokenLinks } from '../facts/broken-links.js';
import { warnOfDescriptions } from '../facts/descriptions.js';
import { FactFlow } from '../facts/fact-flow.js';
import { type NamedResources, namedResources, warnOfUnfilledConditions } from '../facts/stay-doubts.js';
import type { TableFacts } from '../facts/table-facts.js';
import { warnOfDoubledQuantity, warnOfShadowedFacts } from '../facts/term-doubts.js';
import type { BuildOptions, StaysOptions } from '../types.js';
import { checkSteps } from './check-steps.js';
import { warnOfForeignMoney } from './foreign-money.js';
import { type PriceTable, priceTablesOf } from './price-table.js';
import { addPrices } from './prices.js';
import { type Roles, resolveRoles } from './roles.js';
import { isOptionalRole, resolveStays, type StayFacts } from './stays.js';

/** The prices, lookups and adjustments of a book, whose options are checked and whose sources are announced. */
export class PlannedPrices {
  readonly #planned: { plan: PriceTable; read: () => Promise<RawTable> }[];
  readonly #staysOptions: StaysOptions | undefined;
  readonly #declaredOfResources: string[];
  readonly #added: TableFacts[] = [];
  #stays: StayFacts | undefined;

  constructor(options: BuildOptions, sources: Sources) {
    const tables = priceTablesOf(options);
    checkSteps(tables);
    this.#staysOptions = options.stays;
    this.#declaredOfResources = Object.keys(options.resources?.fields ?? {});
    this.#planned = tables.map((plan) => {
      const { name: table, title, role, options } = plan;
      const percentages = role === 'adjustment' || options.flat !== undefined;
      const headings = options.noPrice !== undefined;
      return {
        plan,
        read: sources.plan(options.source, { table, title, percentages, headings, id: options.id ?? 'id' }),
      };
    });
  }

  /** Reads every table before it types one, since any of them may name a fact of stays. */
  async addTo(core: CoreBuilder): Promise<void> {
    const tables: Roles[] = [];
    for (const { plan, read } of this.#planned)
      tables.push(resolveRoles(await read(), plan, this.#stayColumns(plan)));
    this.#stays = this.#staysOptions && resolveStays(this.#staysOptions, tables);
    for (const roles of tables) {
      this.#added.push(await addPrices(core, roles, this.#stays));
      warnOfForeignMoney(roles, tables[0] as Roles);
    }
  }

  /**
   * Refuses facts that cannot pass from one table to another, and warns of those that may be meant to and do not.
   * It then lets go of the tables, but for the resources that they name.
   */
  checkFacts(resourceFields: readonly ColumnData[]): NamedResources[] {
    const [tables, stays] = [this.#added.splice(0), this.#stays];
    if (tables.length === 0) return [];
    const flow = new FactFlow(tables, resourceFields, stays);
    const hasTotals = tables.some(({ hasTerms }) => hasTerms);
    if (hasTotals) flow.checkTypes();
    const described = tables.flatMap((table) => warnOfDescriptions(flow, table));
    if (hasTotals) warnOfBrokenLinks(flow, described);
    for (const table of hasTotals ? tables : []) {
      warnOfDoubledQuantity(flow, table);
      warnOfShadowedFacts(flow, table, this.#declaredOfResources);
    }
    if (!stays) return [];
    warnOfUnfilledConditions(tables[0] as TableFacts, stays, hasTotals ? flow : undefined);
    return tables.flatMap((table) => namedResources(table, stays));
  }

  /** The columns that `stays` expects of the prices. */
  #stayColumns({ role, options }: PriceTable): [name: string, option: string][] {
    const isAlone = this.#planned.length === 1 && !options.times;
    return Object.entries(role === 'prices' ? (this.#staysOptions ?? {}) : {})
      .filter(([fact, name]) => name !== undefined && (isAlone || !isOptionalRole(fact)))
      .map(([fact, name]) => [name as string, `stays.${fact}`]);
  }
}
