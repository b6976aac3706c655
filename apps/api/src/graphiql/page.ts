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

/**
 * GraphiQL keeps its tabs in the browser, and a pasted token in the page. Both go with the account, whose id the web app
 * stores under this name until it logs out.
 */
const privacyScript = (userId: string) => `<script>
  try {
    const isOurs = () => localStorage.getItem('stackelgrid:account') === JSON.stringify(${JSON.stringify(userId)});
    if (!isOurs()) for (const key of Object.keys(localStorage)) if (key.startsWith('graphiql:')) localStorage.removeItem(key);
    const leave = () => isOurs() || location.replace('/graphiql');
    addEventListener('storage', ({ key }) => (key === null || key === 'stackelgrid:account') && leave());
    addEventListener('pageshow', ({ persisted }) => persisted && leave());
  } catch {}
</script>`;

async function render(userId: string): Promise<string> {
  // Loaded on first use, as it is several megabytes.
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const page = renderGraphiQL({
    title: 'Stackelgrid API',
    logo: ' ',
    endpoint: '/graphql',
    method: 'POST',
    subscriptionsProtocol: 'WS',
    shouldPersistHeaders: false,
    defaultTabs: EXAMPLE_QUERIES.map((query) => ({ query })),
  });
  return page.replace('</title>', () => `</title>${privacyScript(userId)}`);
}

export function graphiqlRoutes(gate: Gate): Router {
  return Router().get('/', async (request, response) => {
    const caller = await gate.findCaller(gate.secretOf(request));
    if (!caller) return response.redirect('/login?next=%2Fgraphiql');
    response
      .set('Content-Security-Policy', POLICY)
      .type('html')
      .end(await render(caller.user.id));
  });
}
