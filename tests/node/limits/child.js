// Runs the named case of cases.js, and prints what became of each size.
import { RatebookError } from 'ratebook';
import { limitCases, sharedBook } from './cases.js';

const { run, limit, atLimit = true, far } = limitCases[process.argv[2]];

async function outcomeOf(size) {
  try {
    await run(size);
    return { code: 'accepted' };
  } catch (error) {
    if (!(error instanceof RatebookError)) throw error;
    return { code: error.code, message: error.message };
  }
}

const at = atLimit ? await outcomeOf(limit) : undefined;
const past = [await outcomeOf(limit + 1)];
if (far) past.push(await outcomeOf(far));
const stillThere = sharedBook.resources.get('r').note;
console.log(JSON.stringify({ at, past, stillThere, megabytes: process.resourceUsage().maxRSS / 1000 }));
