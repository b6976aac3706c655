import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Cluster } from '../cluster.ts';

export default async function reserveTestCluster() {
  const dataDir = await mkdtemp(path.join(tmpdir(), 'stackelgrid-test-'));
  process.env.STACKELGRID_TEST_CLUSTER = dataDir;
  return async () => {
    await new Cluster(dataDir).stop();
    await rm(dataDir, { recursive: true, force: true });
  };
}
