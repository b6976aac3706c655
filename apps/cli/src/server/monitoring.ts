import { createHash, timingSafeEqual } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Store } from '@stackelgrid/store';
import express, { type Express, type RequestHandler } from 'express';
import type { Service } from './service.ts';

const READINESS_DEADLINE_MS = 3000;
const NAMED_ROUTES = new Set(['graphql', 'graphiql', 'auth', 'download', 'health', 'ready', 'metrics', '_next']);

/** An app that has only what every process serves: health, readiness and metrics, and a record of each request. */
export function createMonitoredApp(service: Service, store: Store): Express {
  const { settings, metrics } = service;
  const app = express().disable('x-powered-by').set('env', 'production').set('trust proxy', settings.trustedProxies);
  app.use(recordRequests(service));
  app.get('/health', (_request, response) => response.json({ status: 'ok' }));
  app.get('/ready', async (_request, response) => {
    const answered = store.ping().then(
      () => true,
      () => false,
    );
    const isReady = await Promise.race([answered, sleep(READINESS_DEADLINE_MS, false, { ref: false })]);
    response.status(isReady ? 200 : 503).json({ status: isReady ? 'ok' : 'database_unavailable' });
  });
  app.get('/metrics', async (request, response) => {
    if (
      !settings.metricsToken ||
      !isSameSecret(request.get('authorization') ?? '', `Bearer ${settings.metricsToken}`)
    ) {
      response.status(401).json({ message: 'Send the value of STACKELGRID_METRICS_TOKEN as a bearer token.' });
      return;
    }
    const { contentType, text } = await metrics.report(store);
    response.type(contentType).send(text);
  });
  return app;
}

/** Records a route's name and never the address, which may hold an invitation's secret. */
function recordRequests({ log, metrics }: Service): RequestHandler {
  return (request, response, next) => {
    const first = request.path.split('/')[1];
    const route = NAMED_ROUTES.has(first) ? `/${first}` : 'page';
    const stopTimer = metrics.requestSeconds.startTimer();
    response.once('finish', () => {
      const status = response.statusCode;
      const ms = Math.round(stopTimer({ route, status }) * 1000);
      log[status >= 500 ? 'warn' : 'debug'](
        { method: request.method, route, status, ms, client: request.ip },
        'Answered a request',
      );
    });
    next();
  };
}

function isSameSecret(given: string, expected: string): boolean {
  const digest = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
