import { InputError } from '@stackelgrid/model';
import { finder, lister, visibleTo, type Caller } from '../access/caller.ts';
import { listing, type Listing } from '../access/pages.ts';
import type { Write } from '../access/write.ts';
import { required } from '../errors.ts';
import { Prisma, type Scenario } from '../generated/client.ts';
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

/** The head of the main branch. */
export async function currentVersion(caller: Caller, scenarioId: string): Promise<Version> {
  const [main] = await listBranches(caller, scenarioId);
  return requireVersion(caller, main?.headId ?? '');
}
