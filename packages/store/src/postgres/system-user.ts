import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';

export interface SystemUser {
  uid: number;
  gid: number;
}

const NOBODY: SystemUser = { uid: 65534, gid: 65534 };

/**
 * Anyone but root runs PostgreSQL as themselves. It refuses root, who runs it as the first other owner of `folders`
 * (so that `sudo` takes nobody's data from them), or as `postgres`, or else as `nobody`.
 */
export function unprivilegedUser(folders: string[] = []): SystemUser | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owner = folders.map((folder) => statSync(folder, { throwIfNoEntry: false })).find((found) => found?.uid);
  if (owner) return { uid: owner.uid, gid: owner.gid };
  const id = (flag: string) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8', stdio: 'pipe' }));
  try {
    return { uid: id('-u'), gid: id('-g') };
  } catch {
    return NOBODY;
  }
}
