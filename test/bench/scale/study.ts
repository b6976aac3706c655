import { connectAs } from '../../support/client.ts';
import { meshMarket, paperMarket } from '../../support/markets.ts';
import { withDeployment } from './deployment.ts';

const POINTS = 200;
const values = Array.from({ length: POINTS }, (_, index) => 0.7 + (0.6 * index) / (POINTS - 1));

async function timeStudy(user, market) {
  const { versionId } = await user.importScenario(market);
  const start = performance.now();
  const id = await user.startRun('startStudyRun', {
    versionId,
    run: { kind: 'LEADER', firm: 'A' },
    parameter: 'DEMAND_SCALE',
    values,
  });
  await user.awaitRun(id, ['DONE'], 250);
  const seconds = (performance.now() - start) / 1000;
  const { run } = await user.query('query ($id: ID!) { run(id: $id) { resultDocument } }', { id });
  const { rows } = run.resultDocument;
  return {
    seconds: Number(seconds.toFixed(1)),
    'of which solving': Number(rows.reduce((sum, row) => sum + row.seconds, 0).toFixed(1)),
    'points optimal': rows.filter(({ status }) => status === 'optimal').length,
  };
}

/** The paper's case is solved in milliseconds, so it also shows the queue's own cost; the mesh shows the gain from workers. */
export async function benchStudy(buses: number) {
  const table = [];
  for (const workers of [1, 2]) {
    await withDeployment({ servers: 1, workers }, async ({ servers: [server], cli }) => {
      const user = connectAs(server.url, await cli(['token', '--email', 'editor@example.org']));
      for (const market of [paperMarket(), meshMarket(buses)]) {
        table.push({ buses: market.buses.length, workers, ...(await timeStudy(user, market)) });
      }
    });
  }
  console.log(`A leader study of ${POINTS} points`);
  console.table(table);
}
