import type { Scenario as Network } from '@stackelgrid/model';
import { batched, finder, visibleTo, type Caller } from '../access/caller.ts';
import { listing, type Listing } from '../access/pages.ts';
import { required } from '../errors.ts';
import { Prisma, type Scenario, type Version as VersionRow } from '../generated/client.ts';
import { total } from './ancestry.ts';
import { hasList, readContent } from './content.ts';
import { readDiffering } from './difference.ts';

/** Without the record for blame, which can be as large as the network. */
export type Version = Omit<VersionRow, 'touched'>;
export const LEAN = { touched: true } as const;

const { sql } = Prisma;

export const findVersion = finder('version', (caller, id) =>
  caller.core.db.version.findMany({ where: { id, ...visibleTo(caller) }, omit: LEAN }),
);

export function requireVersion(caller: Caller, id: string): Promise<Version> {
  return required(findVersion(caller, id), 'version');
}

export async function findVersionByNumber(caller: Caller, scenarioId: string, number: number): Promise<Version | null> {
  const found = await batched(caller, `version ${number}`, scenarioId, async (ids) => {
    const where = { scenarioId: { in: ids }, number, ...visibleTo(caller) };
    const versions = await caller.core.db.version.findMany({ where, omit: LEAN });
    return new Map(versions.map((version) => [version.scenarioId, version]));
  });
  return found ?? null;
}

/** A `Version` is only ever found through the access rule, so holding one is the right to read its content. */
export function readNetwork({ core }: Caller, { teamId, contentHash }: Version): Promise<Network> {
  return readContent({ core, tx: core.db, teamId }, contentHash);
}

/** As the model's `moneyUnit`, without reading the network. */
export async function moneyUnitOf({ core }: Caller, { teamId, contentHash }: Version): Promise<'$' | '$/h'> {
  const has = (list: 'periods' | 'outcomes') => hasList({ core, tx: core.db, teamId }, contentHash, list);
  return (await has('periods')) || (await has('outcomes')) ? '$' : '$/h';
}

/** As much of two versions' networks as a diff of them needs. */
export function readDifference({ core }: Caller, from: Version, to: Version): Promise<[Network, Network]> {
  const placeOf = ({ teamId, contentHash }: Version) => ({ source: { core, tx: core.db, teamId }, contentHash });
  return readDiffering(placeOf(from), placeOf(to));
}

function newestFirst(caller: Caller, parentId: string, where: Prisma.Sql[], count: number): Listing<Version> {
  const versions = listing(caller, parentId, { table: 'Version', where, orderBy: ['number'], find: findVersion });
  return { ...versions, count: () => Promise.resolve(count) };
}

export function listVersions(caller: Caller, scenario: Scenario): Listing<Version> {
  return newestFirst(caller, scenario.id, [sql`t."scenarioId" = parent.id`], total(scenario.laneLengths));
}

/** The version and all that it descends from. */
export function listAncestors(caller: Caller, version: Version): Listing<Version> {
  const where = [
    sql`t."scenarioId" = (SELECT "scenarioId" FROM "Version" WHERE id = parent.id)`,
    sql`t.number <= (SELECT number FROM "Version" WHERE id = parent.id)`,
    sql`t.step <= (SELECT reach FROM "Version" WHERE id = parent.id)[t.lane + 1]`,
  ];
  return newestFirst(caller, version.id, where, total(version.reach));
}
