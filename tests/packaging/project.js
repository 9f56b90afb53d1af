import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify, stripVTControlCharacters } from 'node:util';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));

// A user's shell has none of the variables that `npm run` and the test runner set for their own children.
const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_TEST|NODE_PATH$)/.test(name));
const env = {
  ...Object.fromEntries(inherited),
  NEXT_TELEMETRY_DISABLED: '1',
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
};

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ratebook-app-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A user's project: a copy of apps/common/ and one other app, in an empty folder outside the checkout. */
export class Project {
  folder = temporaryFolder();

  constructor(app) {
    for (const part of ['common', app]) {
      cpSync(join(checkout, 'tests/packaging/apps', part), this.folder, { recursive: true });
    }
    cpSync(join(checkout, 'tests/support/main-job.js'), this.path('main-job.js'));
  }

  /** A project with the packed tarball installed. */
  static async withTarball(app) {
    const project = new Project(app);
    await project.run('npm', ['pack', checkout, '--ignore-scripts']);
    project.tarball = readdirSync(project.folder).find((name) => name.endsWith('.tgz'));
    await project.install(`./${project.tarball}`, '--ignore-scripts');
    return project;
  }

  path(...parts) {
    return join(this.folder, ...parts);
  }

  install(...args) {
    return this.run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...args]);
  }

  /** Resolves to `{ stdout, stderr }`, or rejects with both in the message. */
  async run(command, args, { cwd = this.folder, variables } = {}) {
    try {
      return await promisify(execFile)(command, args, {
        cwd,
        env: { ...env, ...variables },
        maxBuffer: 1 << 26,
      });
    } catch (error) {
      throw new Error(`${error.message}\n${error.stdout}`);
    }
  }

  /** Deploys one folder of the project, away from node_modules, and resolves to what its script prints. */
  async runAlone(folder, script) {
    const deployed = temporaryFolder();
    cpSync(this.path(folder), deployed, { recursive: true });
    return (await this.run(process.execPath, [script], { cwd: deployed })).stdout;
  }

  /** Runs a command of an installed package. */
  bin(name, args) {
    return this.run(this.path('node_modules/.bin', name), args);
  }

  /** Starts a server that lives until the test ends, and resolves to the loopback address that it prints. */
  start(t, command, args, variables) {
    const child = spawn(command, args, { cwd: this.folder, env: { ...env, ...variables } });
    const ended = once(child, 'exit');
    t.after(() => child.kill() && ended);
    return new Promise((resolve, reject) => {
      let output = '';
      const read = (chunk) => {
        output += chunk;
        const url = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(stripVTControlCharacters(output))?.[0];
        if (url) resolve(url);
      };
      child.stdout.on('data', read);
      child.stderr.on('data', read);
      ended.then(() => reject(new Error(`${command} ended:\n${output}`)), reject);
    });
  }
}
