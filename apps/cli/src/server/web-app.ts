import { existsSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { InputError } from '@stackelgrid/model';
import { installationFolder } from '@stackelgrid/store/postgres';

type CreateNext = (typeof import('next'))['default'];

/** The production build of the web app, as a request handler. */
export async function loadWebApp(): Promise<RequestListener> {
  const require = createRequire(import.meta.url);
  const dir = path.join(installationFolder(), 'apps', 'web');
  if (!existsSync(path.join(dir, '.next', 'BUILD_ID')))
    throw new InputError('The web app is not built. Run `npm run build`.');
  process.env.NEXT_TELEMETRY_DISABLED = '1';
  // Next.js claims the WebSocket upgrades of the server that it is given, so it is given one that never listens.
  const app = (require('next') as CreateNext)({ dev: false, dir, httpServer: createServer() });
  // It also prints how long its configuration took to load, even when told to be quiet.
  const { log } = console;
  console.log = () => undefined;
  await app.prepare().finally(() => (console.log = log));
  const handle = app.getRequestHandler();
  return (request, response) => handle(request, response);
}
