import { Router } from 'express';
import type { Gate } from '../http/gate.ts';
import { EXAMPLE_QUERIES } from './examples.ts';

/** The page is one file with everything inlined, and shows users' text only inside its editors. */
const POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' blob:",
  "style-src 'unsafe-inline'",
  'font-src data:',
  'img-src data:',
  'worker-src blob:',
  "connect-src 'self'",
  "frame-ancestors 'none'",
].join('; ');

async function render(): Promise<string> {
  // Loaded on first use, as it is several megabytes.
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  return renderGraphiQL({
    title: 'Stackelgrid API',
    logo: ' ',
    endpoint: '/graphql',
    method: 'POST',
    subscriptionsProtocol: 'WS',
    defaultTabs: EXAMPLE_QUERIES.map((query) => ({ query })),
  });
}

export function graphiqlRoutes(gate: Gate): Router {
  return Router().get('/', async (request, response) => {
    if (!(await gate.findCaller(gate.secretOf(request)))) return response.redirect('/login?next=%2Fgraphiql');
    response
      .set('Content-Security-Policy', POLICY)
      .type('html')
      .end(await render());
  });
}
