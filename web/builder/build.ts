import type { Engine } from '../runtime/core/engine.js';
import { RatebookError, show } from '../runtime/errors.js';
import { unlessAborted } from '../runtime/load/interruptions.js';
import { isError } from '../runtime/values/kinds.js';
import { PlannedCalendar } from './calendar/calendar.js';
import { checkOptions } from './check-options.js';
import { Sources } from './collect/sources.js';
import { BuildContext } from './context.js';
import type { Overbooked } from './core-builder.js';
import { warnOfUnknownResources } from './facts/stay-doubts.js';
import { PlannedPrices } from './tables/planned-prices.js';
import { addResources, requireResourceIds } from './tables/resources.js';
import type { BuildOptions } from './types.js';
import { Warnings } from './warnings.js';

const shownIds = 10;

interface Built {
  snapshot: Uint8Array;
  engine: Engine;
}

function warnOfOverbooking({ count, examples }: Overbooked, context: BuildContext): void {
  for (const { resource, from, ids } of examples) {
    const named = ids.slice(0, shownIds).map(show).join(', ') + (ids.length > shownIds ? ', …' : '');
    context.warn({
      message: `Resource ${show(resource)} is overbooked at ${from} by the reservations ${named}. All are kept.`,
    });
  }
  if (count > examples.length)
    context.warn({ message: `${count - examples.length} more resources are overbooked.` });
}

async function buildSnapshot(options: BuildOptions, warnings: Warnings): Promise<Built> {
  const { resources, calendar, stays } = options;
  const context = new BuildContext(options, warnings);
  const sources = new Sources(context);
  const plannedPrices = new PlannedPrices(options, sources);
  const readResources =
    resources && sources.plan(resources.source, { table: 'resources', id: resources.id ?? 'id' });
  const plannedCalendar = calendar && new PlannedCalendar(calendar, sources);

  const core = await context.loadCore();
  plannedCalendar?.readRules(resources !== undefined);
  await plannedPrices.addTo(core);
  const listed =
    readResources && (await addResources(core, await readResources(), resources, calendar?.rules ?? {}));
  if (listed && stays) requireResourceIds(listed, 'stays');
  const namedResources = plannedPrices.checkFacts(listed?.fields ?? []);
  const resourceIds = await plannedCalendar?.addTo(core, listed);
  if (resourceIds) warnOfUnknownResources(namedResources, resourceIds);
  await context.pause();
  const { overbooked, ...built } = core.finish();
  warnOfOverbooking(overbooked, context);
  return built;
}

/** Builds, and once that has passed, lends the snapshot and the engine that made it to `use`. */
export async function buildThen<Result>(
  options: BuildOptions,
  use: (snapshot: Uint8Array, engine: Engine) => Result | Promise<Result>,
): Promise<Result> {
  checkOptions(options);
  const warnings = new Warnings(options);
  try {
    return await unlessAborted('The build', options.signal, async () => {
      const { snapshot, engine } = await warnings.around(() => buildSnapshot(options, warnings));
      try {
        return await use(snapshot, engine);
      } finally {
        engine.dispose();
      }
    });
  } catch (cause) {
    if (!(isError(cause) && cause.name === 'RangeError' && /allocation/i.test(cause.message))) throw cause;
    throw new RatebookError(
      'LIMIT_EXCEEDED',
      'The build ran out of memory. Split the data into several books.',
      { cause },
    );
  }
}

/**
 * Builds a snapshot from prices, their lookups and adjustments, resources and a calendar, each optional.
 * The same input gives the same bytes.
 * Faulty rows reject with `INVALID_INPUT`, whose `faults` holds the first 20 with their lines and columns.
 * With `strict`, so do warnings.
 */
export function build(options: BuildOptions): Promise<Uint8Array> {
  return buildThen(options, (snapshot) => snapshot);
}
