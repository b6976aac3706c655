import { batched, type Caller } from '../access/caller.ts';
import { listBranches, MAIN_BRANCH } from '../scenarios/read.ts';
import { descendsFrom } from './ancestry.ts';
import { requireVersion, type Version } from './read.ts';

/** What has become of a version. It always descends from that version, or is that version. */
export interface Successor {
  version: Version;
  /** The branch that it is the head of; `null` where every branch that had the version has been deleted. */
  branchName: string | null;
}

async function newestDescendant(caller: Caller, { id }: Version): Promise<Version> {
  const found = await batched(caller, 'newest descendant', id, async (ids) => {
    const rows = await caller.core.db.$queryRaw<{ id: string; newest: string }[]>`
      SELECT v.id, (
        SELECT d.id FROM "Version" d WHERE d."scenarioId" = v."scenarioId" AND d.reach[v.lane + 1] >= v.step
        ORDER BY d.number DESC LIMIT 1) AS newest
      FROM "Version" v WHERE v.id = ANY (${ids}::text[])`;
    return new Map(rows.map((row) => [row.id, row.newest]));
  });
  return requireVersion(caller, found ?? id);
}

/**
 * The head of the first branch that descends from the version: the preferred one, the main one, or the one that it was
 * saved on. A name alone proves nothing, as a branch may have been deleted and made anew elsewhere.
 */
export async function successorOf(caller: Caller, version: Version, preferred = MAIN_BRANCH): Promise<Successor> {
  const branches = await listBranches(caller, version.scenarioId);
  for (const branchName of new Set([preferred, MAIN_BRANCH, version.branchName])) {
    const branch = branches.find(({ name }) => name === branchName);
    const head = branch && (await requireVersion(caller, branch.headId));
    if (head && descendsFrom(head.reach, version)) return { version: head, branchName };
  }
  const newest = await newestDescendant(caller, version);
  return { version: newest, branchName: branches.find(({ headId }) => headId === newest.id)?.name ?? null };
}

export async function isOutdated(caller: Caller, version: Version): Promise<boolean> {
  if ((await listBranches(caller, version.scenarioId)).some(({ headId }) => headId === version.id)) return false;
  return (await successorOf(caller, version)).version.contentHash !== version.contentHash;
}
