// Folders and processes that end with the Vitest test that asked for them, even if it fails.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Cluster } from '../../packages/store/src/postgres/cluster.ts';
import { connectAs } from './client.ts';
import { temporaryFolder } from './processes.ts';
import { startServer, startWorker } from './server.ts';

export const ADMIN = 'admin@example.org';

export function useFolder() {
  const folder = temporaryFolder();
  onTestFinished(async () => {
    await new Cluster(folder.path).stop();
    folder.remove();
  });
  return folder.path;
}

export async function useServer(options?: Parameters<typeof startServer>[0]) {
  const server = await startServer(options);
  onTestFinished(async () => void (await server.stop()));
  return server;
}

export async function useServerWithAdmin(options?: Parameters<typeof startServer>[0]) {
  const server = await useServer(options);
  const token = await server.token(ADMIN);
  return { server, token, admin: connectAs(server.url, token) };
}

export async function useWorker(...options: Parameters<typeof startWorker>) {
  const worker = await startWorker(...options);
  onTestFinished(async () => void (await worker.stop()));
  return worker;
}

/** Of the embedded PostgreSQL, which removes the record when it stops in good order. */
export function postgresPid(dataDir: string) {
  const file = path.join(dataDir, 'postgres', 'postmaster.pid');
  return existsSync(file) ? Number.parseInt(readFileSync(file, 'utf8')) : undefined;
}
