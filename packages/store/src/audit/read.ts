import { finder, visibleTo, type Caller } from '../access/caller.ts';
import { listing, type Listing } from '../access/pages.ts';
import { Prisma, type AuditEvent } from '../generated/client.ts';
import { elementKey, type ElementReference } from '../text.ts';
import type { AuditAction } from './actions.ts';

export type { AuditEvent };

export interface AuditFilter {
  actorId?: string;
  actions?: AuditAction[];
  since?: Date;
  until?: Date;
  element?: ElementReference;
  scenarioId?: string;
}

const { sql } = Prisma;

export const findAuditEvent = finder('auditEvent', (caller, id) =>
  caller.core.db.auditEvent.findMany({ where: { id, ...visibleTo(caller) } }),
);

/** Newest first, unless `ascending`. */
export function listAuditEvents(
  caller: Caller,
  parent: { teamId: string } | { scenarioId: string },
  { actorId, actions, since, until, element, scenarioId }: AuditFilter,
  ascending = false,
): Listing<AuditEvent> {
  return listing(caller, 'teamId' in parent ? parent.teamId : parent.scenarioId, {
    table: 'AuditEvent',
    where: [
      'teamId' in parent ? sql`t."teamId" = parent.id` : sql`t."scenarioId" = parent.id`,
      actorId !== undefined && sql`t."actorId" = ${actorId}`,
      actions && sql`t.action = ANY (${actions}::text[])`,
      since && sql`t."createdAt" >= ${since}`,
      until && sql`t."createdAt" < ${until}`,
      element && sql`${elementKey(element)} = ANY (t.elements)`,
      scenarioId !== undefined && sql`t."scenarioId" = ${scenarioId}`,
    ],
    orderBy: ['sequence'],
    ascending,
    find: findAuditEvent,
  });
}

/** Every matching event, oldest first, read a page at a time. */
export async function* streamAuditEvents(
  caller: Caller,
  teamId: string,
  filter: AuditFilter,
): AsyncGenerator<AuditEvent> {
  const events = listAuditEvents(caller, { teamId }, filter, true);
  for (let after: string | undefined, more = true; more;) {
    const { rows, hasNextPage } = await events.page({ first: 500, after });
    yield* rows;
    [after, more] = [rows.at(-1)?.id, hasNextPage];
  }
}
