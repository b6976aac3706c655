import { expect, onTestFinished, test } from 'vitest';
import { EXAMPLE_QUERIES } from '../../apps/api/src/graphiql/examples.ts';
import { startPlatform } from './testing/platform.ts';

test('the example of the dearest buses leaves out those that no power reaches', async () => {
  const platform = await startPlatform();
  onTestFinished(() => platform.stop());
  await platform.work();
  const { editor, versionId } = await platform.team();
  await editor.finished((await editor.do('startLeaderRun', { versionId, firm: 'A' })).id);
  const { teams } = await editor.get(EXAMPLE_QUERIES.find((query) => query.includes('DearestBuses')));
  const ids = teams[0].scenarios.nodes[0].latestRun.result.clearing.buses.map(({ id }) => id);
  expect(ids).toContain('8');
  // These have the highest prices of all, which nobody pays.
  expect(ids.filter((id) => ['27', '29', '30'].includes(id))).toEqual([]);
});
