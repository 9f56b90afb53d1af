// build.js CHECKOUT snapshot|shelf WORKLOAD OUTPUT [CSV]: makes one, and prints the time and the peak memory.
import { writeFileSync } from 'node:fs';
import { workload } from '../data/workloads.js';
import { entryOf } from '../lib/checkout.js';

const [checkout, kind, name, output, csv] = process.argv.slice(2);
const { build, publish } = await entryOf(checkout, 'build');
const { buildOptions, split } = workload(name);
const start = performance.now();
if (kind === 'shelf') await publish({ ...buildOptions(csv), split }, output);
else writeFileSync(output, await build(buildOptions(csv)));
console.log(
  JSON.stringify({ ms: performance.now() - start, peakBytes: 1024 * process.resourceUsage().maxRSS }),
);
