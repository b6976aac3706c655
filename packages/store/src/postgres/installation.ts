import { existsSync } from 'node:fs';
import path from 'node:path';

/** The root of the clone or the installed package. This code lies at one depth in the sources, and another in the bundle. */
export function installationFolder(from = import.meta.dirname): string {
  if (existsSync(path.join(from, 'prisma', 'migrations'))) return from;
  if (path.dirname(from) === from) throw new Error('The folder prisma/migrations is missing from this installation.');
  return installationFolder(path.dirname(from));
}
