// Builds the package into dist/. `--web` skips the C++.
import { buildPackage } from './lib/package.js';

await buildPackage({ webOnly: process.argv.includes('--web') });
