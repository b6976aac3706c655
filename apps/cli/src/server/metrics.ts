import type { Store } from '@stackelgrid/store';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';

export type Metrics = ReturnType<typeof createMetrics>;

export function createMetrics() {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const databaseUp = new Gauge({ name: 'stackelgrid_database_up', help: 'Whether the database answers', registers });
  const runs = new Gauge({
    name: 'stackelgrid_runs',
    help: 'Unfinished runs in the whole database',
    labelNames: ['state'],
    registers,
  });
  return {
    requestSeconds: new Histogram({
      name: 'stackelgrid_http_request_duration_seconds',
      help: 'Time taken to answer an HTTP request',
      labelNames: ['route', 'status'],
      registers,
    }),
    runSeconds: new Histogram({
      name: 'stackelgrid_run_duration_seconds',
      help: 'Time taken by a run that this process solved',
      labelNames: ['kind', 'outcome'],
      buckets: [0.01, 0.1, 0.5, 1, 5, 15, 60, 300, 1800],
      registers,
    }),
    async report(store: Store): Promise<{ contentType: string; text: string }> {
      const counts = await store.queue.counts().catch(() => undefined);
      databaseUp.set(counts ? 1 : 0);
      runs.reset();
      for (const [state, count] of Object.entries(counts ?? {})) runs.set({ state }, count);
      return { contentType: registry.contentType, text: await registry.metrics() };
    },
  };
}
