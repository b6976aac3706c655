import { InputError } from '@stackelgrid/model';
import { finder, lister, visibleTo, type Caller } from '../access/caller.ts';
import { listing, type Listing } from '../access/pages.ts';
import type { Write } from '../access/write.ts';
import { required } from '../errors.ts';
import { Prisma, type Scenario } from '../generated/client.ts';
import { descendsFrom } from '../versions/ancestry.ts';
import { requireVersion, type Version } from '../versions/read.ts';

export const MAIN_BRANCH = 'main';

const { sql } = Prisma;

export const findScenario = finder('scenario', (caller, id) =>
  caller.core.db.scenario.findMany({ where: { id, ...visibleTo(caller) } }),
);

export function requireScenario(caller: Caller, id: string): Promise<Scenario> {
  return required(findScenario(caller, id), 'scenario');
}

/** The scenario as it is under the team's lock, if it may be changed. */
export async function requireActive({ tx, teamId }: Write, id: string): Promise<Scenario> {
  const scenario = await required(tx.scenario.findFirst({ where: { id, teamId } }), 'scenario');
  if (scenario.archivedAt) throw new InputError('The scenario is archived. Bring it back from the archive first.');
  return scenario;
}

/** The last changed first. */
export function listScenarios(
  caller: Caller,
  teamId: string,
  filter: { search?: string; archived: boolean },
): Listing<Scenario> {
  return listing(caller, teamId, {
    table: 'Scenario',
    where: [
      sql`t."teamId" = parent.id`,
      sql`(t."archivedAt" IS NOT NULL) = ${filter.archived}`,
      filter.search !== undefined && sql`strpos(lower(t.name), lower(${filter.search.trim()})) > 0`,
    ],
    orderBy: ['updatedAt', 'id'],
    find: findScenario,
  });
}

export const listBranches = lister('branches', 'scenarioId', async (caller, scenarioId) => {
  const where = { scenarioId, ...visibleTo(caller) };
  const branches = await caller.core.db.branch.findMany({ where, orderBy: { name: 'asc' } });
  return branches.sort((first, second) => Number(second.name === MAIN_BRANCH) - Number(first.name === MAIN_BRANCH));
});

export const listTags = lister('tags', 'scenarioId', (caller, scenarioId) =>
  caller.core.db.tag.findMany({ where: { scenarioId, ...visibleTo(caller) }, orderBy: { createdAt: 'desc' } }),
);

/** The head of the named branch, or of the main branch if that one is gone. */
export async function currentVersion(caller: Caller, scenarioId: string, branchName = MAIN_BRANCH): Promise<Version> {
  const branches = await listBranches(caller, scenarioId);
  const branch = branches.find(({ name }) => name === branchName) ?? branches.at(0);
  return requireVersion(caller, branch?.headId ?? '');
}

/** What has become of a version: the head of the main branch if that descends from it, else that of its own branch. */
export async function successorOf(caller: Caller, version: Version): Promise<Version> {
  const main = await currentVersion(caller, version.scenarioId);
  return descendsFrom(main.reach, version) ? main : currentVersion(caller, version.scenarioId, version.branchName);
}

export async function isOutdated(caller: Caller, version: Version): Promise<boolean> {
  if ((await listBranches(caller, version.scenarioId)).some(({ headId }) => headId === version.id)) return false;
  return (await successorOf(caller, version)).contentHash !== version.contentHash;
}
