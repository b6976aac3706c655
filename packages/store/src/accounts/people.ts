import { InputError, quote } from '@stackelgrid/model';
import { finder, PERSON, type Person } from '../access/caller.ts';
import { lockTeam } from '../access/write.ts';
import { record, type NewEvent } from '../audit/record.ts';
import type { Database, Scope } from '../core.ts';
import { checkedText } from '../text.ts';

/** For ids that a visible row holds, such as an author's. Authors stay known after they leave a team. */
export const findPerson = finder('person', (caller, id) =>
  caller.core.db.user.findMany({ where: { id }, select: PERSON }),
);

export function checkedEmail(text: string): string {
  const email = checkedText(text, 'The email address', 254).toLowerCase();
  if (!/^[^\s@\p{Cc}]+@[^\s@\p{Cc}]+$/u.test(email)) {
    throw new InputError(`${quote(email)} is not an email address. Write it as name@example.org.`);
  }
  return email;
}

/** A name is shown beside its address, so it may neither hold another address nor turn the text after it around. */
export function checkedName(text: string, email: string): string {
  const name = checkedText(text, 'The name', 254);
  if (/\S@\S+\.\S/u.test(name.normalize('NFKC')) && name.toLowerCase() !== email) {
    throw new InputError('The name holds an email address that is not yours. Leave it out.');
  }
  if (/[\p{Cc}\u202a-\u202e\u2066-\u2069]/u.test(name)) {
    throw new InputError('The name holds a line break or another control character. Remove it.');
  }
  return name;
}

/** Accounts are made one at a time, so that exactly one is the first. */
export async function lockNewAccounts(tx: Database): Promise<{ isFirst: boolean }> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('stackelgrid accounts'))`;
  return { isFirst: !(await hasAccounts(tx)) };
}

export async function hasAccounts(db: Database): Promise<boolean> {
  return (await db.user.findFirst({ select: { id: true } })) !== null;
}

export function createPerson(
  tx: Database,
  fields: { email: string; name?: string; passwordHash?: string; vouched: boolean },
): Promise<Person> {
  const name = checkedName(fields.name?.trim() || fields.email.split('@')[0], fields.email);
  return tx.user.create({ data: { ...fields, name }, select: PERSON });
}

/** Checking a password takes a while, and a reset may have come meanwhile. It needs the account's lock. */
export async function stillHasPassword(tx: Database, id: string, passwordHash: string | null): Promise<boolean> {
  return (await tx.user.count({ where: { id, passwordHash } })) > 0;
}

/** A change to an account bears on every team that the account can reach, so each of their chains records it. */
export async function recordInEveryTeam(
  scope: Scope,
  userId: string,
  actor: Person | null,
  event: NewEvent,
): Promise<void> {
  // Locks are taken in one order, so two such changes cannot wait for each other.
  for (const { teamId } of await scope.tx.member.findMany({ where: { userId }, orderBy: { teamId: 'asc' } })) {
    await record(await lockTeam(scope, teamId, actor), { ...event, details: { userId, ...event.details } });
  }
}
