import path from 'node:path';
import lockfile from 'proper-lockfile';

/** Keeps processes from starting or stopping one folder's server at once. A killed holder's lock lapses by itself. */
export async function withFolderLock<T>(dataDir: string, action: () => Promise<T>): Promise<T> {
  const release = await lockfile.lock(dataDir, {
    lockfilePath: path.join(dataDir, 'postgres.lock'),
    stale: 10_000,
    update: 1000,
    retries: { retries: 3000, factor: 1, minTimeout: 50 },
  });
  try {
    return await action();
  } finally {
    await release();
  }
}
