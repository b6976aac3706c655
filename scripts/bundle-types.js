// Writes the library's type declarations into dist/, with those of the workspace's packages folded in.
import { fileURLToPath } from 'node:url';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import manifest from '../package.json' with { type: 'json' };
import { libraryEntries } from './library-entries.js';

const workspacePackages = {
  name: 'workspace-packages',
  resolveId: (name) => (name.startsWith('@stackelgrid/') ? fileURLToPath(import.meta.resolve(name)) : null),
};

const bundle = await rollup({
  input: libraryEntries,
  external: Object.keys(manifest.dependencies),
  onwarn(warning) {
    if (warning.code === 'UNRESOLVED_IMPORT') throw new Error(warning.message);
  },
  plugins: [workspacePackages, dts({ tsconfig: 'apps/cli/tsconfig.json' })],
});
await bundle.write({ dir: 'dist', entryFileNames: '[name].d.ts', chunkFileNames: 'types-[hash].d.ts' });
