import { finder, lister, visibleTo, type Caller } from '../access/caller.ts';
import { listing, type Listing } from '../access/pages.ts';
import { checkMayWrite, type Write } from '../access/write.ts';
import { Prisma, type Annotation, type Mention } from '../generated/client.ts';
import { notify } from '../live/hub.ts';

const { sql } = Prisma;

/** True if the text has `@email` by itself, and not as the start of a longer address. */
function isMentioned(body: string, email: string): boolean {
  const [, ...followers] = body.toLowerCase().split(`@${email}`);
  return followers.some((rest) => !/^[.-]?[\p{L}\p{N}]/u.test(rest));
}

/** Puts the note in the inbox of each member that it newly mentions. */
export async function deliverMentions({ tx, teamId, actor }: Write, { id, body }: Annotation): Promise<void> {
  if (!body.includes('@')) return;
  const colleagues = await tx.user.findMany({ where: { id: { not: actor.id }, memberships: { some: { teamId } } } });
  const data = colleagues
    .filter(({ email }) => isMentioned(body, email))
    .map((user) => ({ teamId, annotationId: id, userId: user.id }));
  for (const { userId } of await tx.mention.createManyAndReturn({ data, skipDuplicates: true })) {
    await notify(tx, { topic: 'inbox', userId });
  }
}

export const listMentions = lister('mentions', 'annotationId', (caller, annotationId) =>
  caller.core.db.mention.findMany({ where: { annotationId, ...visibleTo(caller) }, orderBy: { serial: 'asc' } }),
);

const findMention = finder('mention', (caller, id) =>
  caller.core.db.mention.findMany({ where: { id, ...visibleTo(caller) } }),
);

export function listInbox(caller: Caller, { unreadOnly }: { unreadOnly: boolean }): Listing<Mention> {
  const where = [sql`t."userId" = parent.id`, unreadOnly && sql`t."readAt" IS NULL`];
  return listing(caller, caller.user.id, { table: 'Mention', where, orderBy: ['serial'], find: findMention });
}

export function countUnread(caller: Caller): Promise<number> {
  return listInbox(caller, { unreadOnly: true }).count();
}

/** Without ids, all of them. */
export async function markMentionsRead(caller: Caller, { mentionIds }: { mentionIds?: string[] }): Promise<void> {
  checkMayWrite(caller);
  const { core, user } = caller;
  const where = { userId: user.id, readAt: null, id: { in: mentionIds } };
  await core.db.mention.updateMany({ where, data: { readAt: new Date() } });
  await notify(core.db, { topic: 'inbox', userId: user.id });
}
