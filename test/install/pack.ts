import path from 'node:path';
import { outputOf, ROOT, startProcess, temporaryFolder } from '../support/processes.ts';
import { USER_SHELL } from './user-shell.ts';

/** Packs once for all the tests. */
export default async function pack({ provide }) {
  const folder = temporaryFolder();
  const packing = startProcess('npm', ['pack', '--pack-destination', folder.path], { cwd: ROOT, env: USER_SHELL });
  provide('tarball', path.join(folder.path, (await outputOf(packing.ended)).split('\n').at(-1)));
  return folder.remove;
}
