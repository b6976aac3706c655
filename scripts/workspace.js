// What every npm script needs first. It runs in a fresh clone, so it keeps to Node.js 20 and imports no package.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
const inRoot = (...parts) => path.join(root, ...parts);

const BUILD_INPUTS = [
  'apps',
  'packages',
  'prisma',
  'examples',
  'scripts',
  'package.json',
  'package-lock.json',
  'turbo.json',
];
const NOT_A_BUILD_INPUT = /^(node_modules|generated|testing|next-env\.d\.ts|\..*|.*\.test\.tsx?|.*\.tsbuildinfo)$/;
const BUILD_STAMP = inRoot('dist', '.built-from');

/** Runs a command of the workspace on the workspace's own Node.js, and exits with its code if it fails. */
export async function run(command, args, { cwd = root, stdout = 'inherit' } = {}) {
  const child = spawn(command, args, {
    cwd,
    env: environment(),
    stdio: ['inherit', stdout, 'inherit'],
    shell: process.platform === 'win32',
  });
  const signals = ['SIGINT', 'SIGTERM'];
  const forward = (signal) => child.kill(signal);
  for (const signal of signals) process.on(signal, forward);
  const [code] = await once(child, 'exit');
  for (const signal of signals) process.off(signal, forward);
  if (code !== 0) process.exit(code ?? 1);
}

export async function ensureInstalled() {
  if (isInstalled()) return;
  console.error('Installing the dependencies. This is needed once, and takes about a minute.');
  const flags = ['--no-save', '--ignore-scripts', '--include=dev', '--include=optional', '--no-audit', '--no-fund'];
  // The log level hides npm's warnings about the system's Node.js, on which these packages will not run.
  await run('npm', ['install', ...flags, '--loglevel=error'], { stdout: process.stderr });
}

export async function ensureBuilt() {
  await ensureInstalled();
  const sources = hashSources();
  const isComplete = existsSync(BUILD_STAMP) && existsSync(inRoot('apps', 'web', '.next', 'BUILD_ID'));
  if (isComplete && readFileSync(BUILD_STAMP, 'utf8') === sources) return;
  console.error('Building. The first build takes about a minute.');
  rmSync(BUILD_STAMP, { force: true });
  await run('turbo', ['run', 'build', 'bundle', '--output-logs=errors-only'], { stdout: process.stderr });
  writeFileSync(BUILD_STAMP, sources);
}

function isInstalled() {
  const record = inRoot('node_modules', '.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = readJson(record).packages;
  return Object.entries(readJson(inRoot('package-lock.json')).packages).every(
    ([place, { version, optional }]) =>
      !place.includes('node_modules/') || (place in installed ? installed[place].version === version : optional),
  );
}

/** Much faster than asking Turborepo, and leaves the files of a running server alone. */
function hashSources() {
  const hash = createHash('sha256');
  const visit = (folder, accepts) => {
    for (const entry of readdirSync(inRoot(folder), { withFileTypes: true }).filter(({ name }) => accepts(name))) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) visit(file, (name) => !NOT_A_BUILD_INPUT.test(name));
      else hash.update(`${file}\0`).update(readFileSync(inRoot(file)));
    }
  };
  visit('.', (name) => BUILD_INPUTS.includes(name));
  return hash.digest('hex');
}

function environment() {
  // npm 10 does not link the optional `node` package into node_modules/.bin, so its own folder comes first.
  const nodeFolders = Object.keys(readJson(inRoot('package.json')).optionalDependencies)
    .filter((name) => name.startsWith('node-'))
    .map((name) => inRoot('node_modules', name, 'bin'))
    .filter(existsSync);
  // While another project installs this one from git, npm's settings describe that project, not this folder.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(path|npm_config_(global|location|prefix|local_prefix|install_links|omit|dry_run))$/i.test(name),
  );
  return {
    ...Object.fromEntries(inherited),
    PATH: [...nodeFolders, inRoot('node_modules', '.bin'), process.env.PATH].join(path.delimiter),
    NEXT_TELEMETRY_DISABLED: '1',
    TURBO_TELEMETRY_DISABLED: '1',
    CHECKPOINT_DISABLE: '1',
  };
}

function readJson(file) {
  return JSON.parse(readFileSync(file, 'utf8'));
}
