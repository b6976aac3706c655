import type { ListName } from '@stackelgrid/model';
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
  elementKind?: ListName;
  /** In any case. */
  elementId?: string;
  scenarioId?: string;
}

const { sql } = Prisma;

/** No id is as long, and PostgreSQL refuses a pattern that is much longer. */
const LONGEST_PATTERN = 500;

export const findAuditEvent = finder('auditEvent', (caller, id) =>
  caller.core.db.auditEvent.findMany({ where: { id, ...visibleTo(caller) } }),
);

/** What PostgreSQL takes for the cases of a letter depends on its locale, so the pattern spells them out. */
function anyCase(id: string): string {
  const escaped = (text: string) => text.replace(/[^\p{L}\p{N}]/gu, '\\$&');
  return [...id]
    .map((letter) => `(?:${[letter, letter.toLowerCase(), letter.toUpperCase()].map(escaped).join('|')})`)
    .join('');
}

function touches(list: ListName | undefined, id: string | undefined): Prisma.Sql {
  const pattern = `^${list ?? '[^/]+'}/${id === undefined ? '' : `${anyCase(id.trim().slice(0, LONGEST_PATTERN))}$`}`;
  return sql`EXISTS (SELECT FROM unnest(t.elements) element WHERE element ~ ${pattern})`;
}

/** Newest first, unless `ascending`. */
export function listAuditEvents(
  caller: Caller,
  parent: { teamId: string } | { scenarioId: string },
  { actorId, actions, since, until, element, elementKind, elementId, scenarioId }: AuditFilter,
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
      (elementKind !== undefined || elementId !== undefined) && touches(elementKind, elementId),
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
