// build.js WORKLOAD OUTPUT [CSV]: builds a snapshot, and prints the time and the peak memory.
import { writeFileSync } from 'node:fs';
import { workload } from '../data/workloads.js';
import { build } from '../lib/ratebook.js';

const [name, output, csv] = process.argv.slice(2);
const start = performance.now();
writeFileSync(output, await build(workload(name).buildOptions(csv)));
console.log(
  JSON.stringify({ ms: performance.now() - start, peakBytes: 1024 * process.resourceUsage().maxRSS }),
);
