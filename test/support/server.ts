import { outputOf, runCli, startCli, temporaryFolder, type ProcessOptions } from './processes.ts';

interface ServerOptions extends ProcessOptions {
  /** Kept after the server stops. Without it, the server gets a new folder, which goes with it. */
  dataDir?: string;
  port?: number;
  args?: string[];
}

/** The real, built server on a free port. */
export async function startServer({ dataDir, port = 0, args = [], ...options }: ServerOptions = {}) {
  const own = dataDir ? undefined : temporaryFolder();
  const folder = (dataDir ?? own?.path) as string;
  const server = startCli(['serve', '--port', String(port), '--data-dir', folder, ...args], options);
  const [, url] = await server.printed(/ready at (\S+)\n/).catch((error) => {
    own?.remove();
    throw error;
  });
  return {
    ...server,
    url,
    dataDir: folder,
    /** An API token for the account, which is created if it is new. */
    token: (email: string) => outputOf(runCli(['token', '--email', email, '--data-dir', folder], options)),
    async stop() {
      const end = await server.signal('SIGTERM');
      own?.remove();
      return end;
    },
  };
}

export async function startWorker(options: ProcessOptions, args: string[] = []) {
  const worker = startCli(['worker', ...args], options);
  const [, url] = await worker.printed(/is ready(?: at (\S+))?\n/);
  return { ...worker, url, stop: () => worker.signal('SIGTERM') };
}
