// Bundles the command line, the library and every `*.thread.ts` into dist/, sharing chunks among them.
import { globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { solverFingerprint } from '../apps/worker/src/fingerprint.ts';
import { libraryEntries } from './library-entries.js';
import { licencesOf } from './licences.js';

const threads = globSync('{apps,packages}/*/src/**/*.thread.ts', { exclude: ['apps/web/**', '**/testing/**'] });

/** Named after its whole path, since two packages may use one file name. */
const threadName = (file) => path.relative('.', file).replace(/\.ts$/, '').replaceAll(path.sep, '-');

/** Every output lies directly in dist/, so a thread's bundle is beside whichever chunk starts it. */
const threadAddresses = {
  name: 'thread-addresses',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]src[\\/].*\.ts$/ }, ({ path: file }) => ({
      contents: readFileSync(file, 'utf8').replace(
        /new URL\('([\w./-]+\.thread\.ts)'/g,
        (_, thread) => `new URL('./${threadName(path.resolve(file, '..', thread))}.js'`,
      ),
      loader: 'ts',
    }));
  },
};

/** The bundle has no source to take a fingerprint of, so it gets that of the source that it is made from. */
const fixedFingerprint = {
  name: 'fixed-fingerprint',
  setup(bundler) {
    bundler.onLoad({ filter: /worker[\\/]src[\\/]fingerprint\.ts$/ }, () => ({
      contents: `export const solverFingerprint = () => '${solverFingerprint()}';`,
    }));
  },
};

/** Zod's translations are never used, and would be half of what a command loads before it starts. */
const withoutZodLocales = {
  name: 'without-zod-locales',
  setup(bundler) {
    bundler.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({ contents: 'export {};' }));
  },
};

const { outputFiles, metafile } = await build({
  entryPoints: {
    main: 'apps/cli/src/main.ts',
    ...libraryEntries,
    ...Object.fromEntries(threads.map((file) => [threadName(file), file])),
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['next', 'pg-native'],
  // Bundled CommonJS packages still `require` Node's own modules.
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  plugins: [fixedFingerprint, threadAddresses, withoutZodLocales],
  write: false,
  metafile: true,
  logLevel: 'warning',
});

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
for (const file of outputFiles) writeFileSync(file.path, file.contents);
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(Object.keys(metafile.inputs)));
