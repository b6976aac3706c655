import compression from 'compression';
import { Router, type RequestHandler } from 'express';
import { graphiqlRoutes } from './graphiql/page.ts';
import { authRoutes } from './http/auth.ts';
import { downloadRoutes } from './http/downloads.ts';
import { faultHandler } from './http/faults.ts';
import { Gate, type ApiOptions } from './http/gate.ts';
import { graphqlRoutes } from './http/graphql.ts';
import { graphqlSockets } from './http/websocket.ts';

export { printSdl } from './schema/index.ts';

const keepPrivate: RequestHandler = (_, response, next) => {
  response.set({
    'Cache-Control': 'no-store',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'X-Content-Type-Options': 'nosniff',
  });
  next();
};

/** Mount `router` at the root, and offer `handleUpgrade` the server's upgrade requests. */
export async function createApi(options: ApiOptions) {
  const gate = new Gate(options);
  const graphql = await graphqlRoutes(gate);
  const sockets = graphqlSockets(gate);
  const routes = {
    '/auth': authRoutes(gate, options.openSignUp ?? false),
    '/graphql': graphql.router,
    '/graphiql': graphiqlRoutes(gate),
    '/download': downloadRoutes(gate),
  };
  const router = Router();
  // A large network shrinks to a seventh. Small answers are not worth the time.
  const compress = compression({ threshold: '16kb' });
  for (const [path, handler] of Object.entries(routes))
    router.use(path, keepPrivate, compress, handler, faultHandler(gate.onError));
  return {
    router,
    handleUpgrade: sockets.handleUpgrade,
    async close(): Promise<void> {
      await Promise.all([sockets.close(), graphql.close()]);
    },
  };
}
