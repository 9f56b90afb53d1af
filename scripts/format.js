// Formats every source file, or with `--check` fails if that would change any.
import { needPackages } from './lib/npm.js';
import { listFiles, run } from './lib/run.js';
import { needTools } from './lib/system.js';

const check = process.argv.includes('--check');
needTools('clangFormat');
needPackages();

const files = ['src', 'bindings', 'examples', 'tests'].flatMap((folder) => listFiles(folder, /\.(h|cpp)$/));
run('clang-format', [...(check ? ['--dry-run', '--Werror'] : ['-i']), ...files]);
run('node_modules/.bin/biome', ['check', '--linter-enabled=false', ...(check ? [] : ['--write'])]);
