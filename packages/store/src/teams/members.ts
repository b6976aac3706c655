import { InputError, quote } from '@stackelgrid/model';
import { lister, PERSON, visibleTo, type Caller, type Person } from '../access/caller.ts';
import { orEarlierAnswer } from '../access/receipts.ts';
import { isAtLeast, writeAs, type Write } from '../access/write.ts';
import { lockAccount, tokensBroughtBy } from '../accounts/credentials.ts';
import { checkedEmail } from '../accounts/people.ts';
import { record } from '../audit/record.ts';
import { sealMember } from '../audit/seals.ts';
import { NotFoundError } from '../errors.ts';
import type { Invitation, Member, Role } from '../generated/client.ts';
import { notify } from '../live/hub.ts';

export const listMembers = lister('members', 'teamId', (caller, teamId) =>
  caller.core.db.member.findMany({ where: { teamId, ...visibleTo(caller) }, orderBy: { joinedAt: 'asc' } }),
);

/** Those who were in the team and are no longer, by name. */
export async function listFormerMembers(caller: Caller, teamId: string): Promise<Person[]> {
  const { db } = caller.core;
  const where = { teamId, action: 'MEMBER_REMOVED', ...visibleTo(caller) };
  const removals = await db.auditEvent.findMany({ where, select: { details: true } });
  const id = { in: removals.map(({ details }) => (details as { userId: string }).userId) };
  return db.user.findMany({
    where: { id, memberships: { none: { teamId } } },
    select: PERSON,
    orderBy: { name: 'asc' },
  });
}

export async function findRole(caller: Caller, teamId: string): Promise<Role | null> {
  return (await listMembers(caller, teamId)).find(({ userId }) => userId === caller.user.id)?.role ?? null;
}

/** It needs the lock of the person's account. */
export async function admit(
  write: Write,
  user: Person,
  role: Role,
  invitation?: Pick<Invitation, 'id' | 'createdById'>,
): Promise<Member> {
  const { tx, teamId } = write;
  const [invitationId, invitedById] = [invitation?.id, invitation?.createdById];
  if (await tx.member.findFirst({ where: { teamId, userId: user.id } })) {
    throw new InputError(`${user.email} is in the team already. An admin can change their role.`);
  }
  const member = await tx.member.create({ data: { teamId, userId: user.id, role, invitedById } });
  const tokens = await tokensBroughtBy(tx, user.id);
  await record(write, {
    action: 'MEMBER_ADDED',
    summary: `${invitationId ? 'Joined by invitation' : `Added ${user.email}`} as ${role.toLowerCase()}.`,
    details: { userId: user.id, email: user.email, role, invitationId, tokens },
    after: sealMember(member),
  });
  await notify(tx, { topic: 'access', userId: user.id });
  return member;
}

/**
 * Addresses are not verified, so an admin goes by one only if they let its account in themselves. A shared team would
 * not do: anyone can found one, and make the admin an admin of it.
 */
async function wasInvitedByActor({ tx, actor }: Write, userId: string): Promise<boolean> {
  return (await tx.member.count({ where: { userId, invitedById: actor.id } })) > 0;
}

export async function addMember(caller: Caller, input: { teamId: string; email: string; role: Role }): Promise<Member> {
  const email = checkedEmail(input.email);
  const user = await caller.core.db.user.findUnique({ where: { email } });
  const add = async (write: Write) => {
    if (!user) throw new NotFoundError(`There is no account for ${quote(email)}. Send an invitation link instead.`);
    if (!user.vouched && !(await wasInvitedByActor(write, user.id))) {
      throw new InputError(`Nobody has confirmed who signed up as ${quote(email)}. Send an invitation link instead.`);
    }
    return admit(write, user, input.role);
  };
  return writeAs(caller, input.teamId, 'ADMIN', add, (tx) => (user ? lockAccount(tx, user.id) : undefined));
}

/** Finds the member who is about to have `role` (`null`: none), and withdraws the links that would undo a loss. */
async function prepareForRole({ tx, teamId }: Write, userId: string, role: Role | null) {
  const member = await tx.member.findFirst({
    where: { teamId, userId },
    include: { user: { select: { email: true } } },
  });
  if (!member) throw new NotFoundError('That person is not in the team. Check the id.');
  if (role !== null && isAtLeast(role, member.role)) return { member, revokedInvitationIds: [] };
  if (member.role === 'ADMIN' && (await tx.member.count({ where: { teamId, role: 'ADMIN' } })) === 1) {
    throw new InputError('A team must keep one admin. Make someone else an admin first.');
  }
  const where = { teamId, expiresAt: { gt: new Date() }, OR: [{ createdById: userId }, { email: member.user.email }] };
  const invitations = await tx.invitation.findMany({ where });
  await tx.invitation.deleteMany({ where });
  return { member, revokedInvitationIds: invitations.map(({ id }) => id) };
}

function withdrawalsOf({ length }: string[]): string {
  return length === 0 ? '' : `, which withdrew ${length} ${length === 1 ? 'invitation' : 'invitations'}`;
}

export function changeMemberRole(
  caller: Caller,
  input: { teamId: string; userId: string; role: Role },
): Promise<Member> {
  const { teamId, userId, role } = input;
  return writeAs(caller, teamId, 'ADMIN', async (write) => {
    const { member, revokedInvitationIds } = await prepareForRole(write, userId, role);
    if (member.role === role) return member;
    const changed = await write.tx.member.update({ where: { id: member.id }, data: { role } });
    await record(write, {
      action: 'MEMBER_ROLE_CHANGED',
      summary: `Changed ${member.user.email} from ${member.role.toLowerCase()} to ${role.toLowerCase()}${withdrawalsOf(revokedInvitationIds)}.`,
      details: { userId, role, previousRole: member.role, revokedInvitationIds },
      before: sealMember(member),
      after: sealMember(changed),
    });
    await notify(write.tx, { topic: 'access', userId });
    return changed;
  });
}

async function dismiss(write: Write, userId: string): Promise<Member> {
  const { member, revokedInvitationIds } = await prepareForRole(write, userId, null);
  await write.tx.member.delete({ where: { id: member.id } });
  const deed = userId === write.actor.id ? 'Left the team' : `Removed ${member.user.email}`;
  await record(write, {
    action: 'MEMBER_REMOVED',
    summary: `${deed}${withdrawalsOf(revokedInvitationIds)}.`,
    details: { userId, email: member.user.email, previousRole: member.role, revokedInvitationIds },
    before: sealMember(member),
  });
  await notify(write.tx, { topic: 'access', userId });
  return member;
}

export function removeMember(caller: Caller, { teamId, userId }: { teamId: string; userId: string }): Promise<Member> {
  return orEarlierAnswer(caller, () => writeAs(caller, teamId, 'ADMIN', (write) => dismiss(write, userId)));
}

export function leaveTeam(caller: Caller, { teamId }: { teamId: string }): Promise<Member> {
  return orEarlierAnswer(caller, () => writeAs(caller, teamId, 'VIEWER', (write) => dismiss(write, caller.user.id)));
}
