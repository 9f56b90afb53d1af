// first-call.js CHECKOUT WORKLOAD SNAPSHOT JOB SEED: prints the times of a process's `open` and its first call.
import { readFileSync } from 'node:fs';
import { seeded } from '../data/random.js';
import { workload } from '../data/workloads.js';
import { digest, entryOf, timed } from '../lib/checkout.js';
import { parsed } from '../lib/measure.js';

const [checkout, name, path, jobName, seed] = process.argv.slice(2);
const { open } = await entryOf(checkout, 'index');
const job = workload(name).jobs[jobName];
const request = parsed(job.request(seeded(Number(seed))));
const bytes = readFileSync(path);
const { answer: book, ...opening } = await timed(() => open(bytes));
const call = await timed(() => job.run(book, request));
console.log(JSON.stringify({ opening, call: { ...call, answer: digest(JSON.stringify(call.answer)) } }));
