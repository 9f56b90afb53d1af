// first-call.js WORKLOAD SNAPSHOT JOB SEED: prints the time of the first call that a process makes.
import { seeded } from '../data/random.js';
import { workload } from '../data/workloads.js';
import { parsed } from '../lib/measure.js';
import { open } from '../lib/ratebook.js';

const [name, path, jobName, seed] = process.argv.slice(2);
const job = workload(name).jobs[jobName];
const request = parsed(job.request(seeded(Number(seed))));
const book = await open(path);
const start = performance.now();
job.run(book, request);
console.log(performance.now() - start);
