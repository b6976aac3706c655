import { mentionedIn } from '@stackelgrid/model/mentions';
import { finder, lister, PERSON, visibleTo, type Caller } from '../access/caller.ts';
import { listing, type Listing } from '../access/pages.ts';
import { writeAsAnyone, type Write } from '../access/write.ts';
import { Prisma, type Annotation, type Mention } from '../generated/client.ts';
import { notify } from '../live/hub.ts';

const { sql } = Prisma;

/** Puts the note in the inbox of each member that it newly mentions, and a new reply in those of its thread's writers. */
export async function deliver(
  { tx, teamId, actor }: Write,
  { id, body, threadId, editedAt }: Annotation,
): Promise<void> {
  const isNewReply = threadId !== null && editedAt === null;
  if (!isNewReply && !body.includes('@')) return;
  const isMember = { memberships: { some: { teamId } } };
  const mentioned = mentionedIn(body, await tx.user.findMany({ where: isMember, select: PERSON }));
  const writers = isNewReply
    ? await tx.user.findMany({
        where: { ...isMember, annotations: { some: { OR: [{ id: threadId }, { threadId }] } } },
        select: PERSON,
      })
    : [];
  const data = [...mentioned, ...writers]
    .filter((user) => user.id !== actor.id)
    .map((user) => ({ teamId, annotationId: id, userId: user.id }));
  for (const { userId } of await tx.mention.createManyAndReturn({ data, skipDuplicates: true })) {
    await notify(tx, { topic: 'inbox', userId });
  }
}

/** True if a note is in the caller's inbox only because it answers a thread that they wrote in. */
export function isOnlyReply({ user }: Caller, { threadId, body }: Annotation): boolean {
  return threadId !== null && mentionedIn(body, [user]).length === 0;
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
export function markMentionsRead(caller: Caller, { mentionIds }: { mentionIds?: string[] }): Promise<void> {
  const userId = caller.user.id;
  return writeAsAnyone(caller, async ({ tx }) => {
    await tx.mention.updateMany({
      where: { userId, readAt: null, id: { in: mentionIds } },
      data: { readAt: new Date() },
    });
    await notify(tx, { topic: 'inbox', userId });
  });
}
