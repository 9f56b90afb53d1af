// Builds one configuration of the C++ core.
import { compile, configurations, testCore } from './lib/cmake.js';
import { fail } from './lib/run.js';

const [name, action, ...flags] = process.argv.slice(2);
if (!Object.hasOwn(configurations, name)) {
  const list = Object.entries(configurations).map(([key, { about }]) => `  ${key.padEnd(12)} ${about}`);
  fail(
    ['Usage: node scripts/compile.js CONFIGURATION [TARGET | --test [GOOGLE TEST FLAGS]]', ...list].join(
      '\n',
    ),
  );
}
if (action === '--test') testCore(name, flags);
else compile(name, action);
