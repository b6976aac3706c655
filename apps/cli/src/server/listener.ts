import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { InputError } from '@stackelgrid/model';

/** Longer than a proxy's usual 60 s, so that the proxy is the one to close an idle connection. */
const KEEP_ALIVE_MS = 65_000;
const DRAIN_MS = 3000;

interface Handlers {
  request: RequestListener;
  /** Returns whether it took the connection. */
  upgrade?: (request: IncomingMessage, socket: Duplex, head: Buffer) => boolean;
}

/** Takes the port before anything else is touched. Requests wait until `handle` says who answers them. */
export async function listen(host: string, port: number) {
  let handle!: (handlers: Handlers) => void;
  const handlers = new Promise<Handlers>((resolve) => (handle = resolve));
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, async (...exchange) =>
    (await handlers).request(...exchange),
  );
  server.on('upgrade', async (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (!(await handlers).upgrade?.(request, socket, head)) socket.destroy();
  });
  await once(server.listen(port, host), 'listening').catch((cause: NodeJS.ErrnoException) => {
    throw new InputError(explainRefusal(cause, host, port), { cause });
  });

  const bound = server.address() as AddressInfo;
  const shown = ['0.0.0.0', '::'].includes(bound.address) ? '127.0.0.1' : bound.address;
  return {
    url: `http://${isIPv6(shown) ? `[${shown}]` : shown}:${bound.port}`,
    handle,
    /** Lets the requests in hand finish, for a while. */
    async close(): Promise<void> {
      const sweep = setInterval(() => server.closeIdleConnections(), 20);
      const cutOff = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweep);
      clearTimeout(cutOff);
    },
  };
}

function explainRefusal({ code }: NodeJS.ErrnoException, host: string, port: number): string {
  if (code === 'EADDRINUSE') return `Port ${port} is already in use. Stop what uses it, or choose another with --port.`;
  if (code === 'EACCES') return `This user may not open port ${port}. Choose one above 1023 with --port.`;
  return `Cannot listen on ${host} (${code}). Give --host an address of this machine.`;
}
