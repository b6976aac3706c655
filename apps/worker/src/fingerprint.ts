import { createHash } from 'node:crypto';
import { globSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The packages whose code decides a result. */
const PACKAGES = ['packages/solver', 'packages/market', 'packages/model'];

type LockedPackages = Record<string, { version?: string; dependencies?: Record<string, string> } | undefined>;

/** The exact versions of the libraries that a package uses, through all levels. */
function librariesOf(locked: LockedPackages, folder: string, found = new Set<string>()): Set<string> {
  for (const name of Object.keys(locked[folder]?.dependencies ?? {})) {
    const place = [`${folder}/node_modules/${name}`, `node_modules/${name}`].find((each) => locked[each]) ?? '';
    const library = `${name}@${locked[place]?.version ?? ''}`;
    if (!found.has(library)) librariesOf(locked, place, found.add(library));
  }
  return found;
}

/**
 * A hash of the solver's source and its libraries' versions, in the repository at `root`. The bundle has no source to
 * read, so `scripts/bundle.js` puts the value in place of this file.
 */
export function solverFingerprint(root = fileURLToPath(new URL('../../..', import.meta.url))): string {
  const read = (file: string) => readFileSync(path.join(root, file), 'utf8').replaceAll('\r\n', '\n');
  const files = globSync(
    PACKAGES.map((folder) => `${folder}/src/**/*.*`),
    { cwd: root },
  )
    .map((file) => file.replaceAll(path.sep, '/'))
    .filter((file) => !/\.test\.ts$|\/testing\//.test(file));
  const locked = (JSON.parse(read('package-lock.json')) as { packages: LockedPackages }).packages;
  const libraries = PACKAGES.flatMap((folder) => [...librariesOf(locked, folder)]);
  const code = [files.sort().map((file) => [file, read(file)]), libraries.sort()];
  return createHash('sha256').update(JSON.stringify(code)).digest('hex');
}
