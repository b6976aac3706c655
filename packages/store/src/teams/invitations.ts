import { lister, visibleTo, type Caller, type Person } from '../access/caller.ts';
import { orEarlierAnswer } from '../access/receipts.ts';
import { lockTeam, writeAs, writeAsAnyone } from '../access/write.ts';
import { lockAccount, newSecret } from '../accounts/credentials.ts';
import { checkedEmail } from '../accounts/people.ts';
import { record } from '../audit/record.ts';
import type { Database, Scope } from '../core.ts';
import { ForbiddenError, notFound, NotFoundError, required } from '../errors.ts';
import type { Invitation, Role, Team } from '../generated/client.ts';
import { sha256 } from '../hash.ts';
import { checkedRange } from '../text.ts';
import { admit } from './members.ts';
import { findTeam } from './teams.ts';

const HOUR_MS = 3_600_000;

/** The open invitations, for admins only. */
export const listInvitations = lister('invitations', 'teamId', ({ core, user }, teamId) =>
  core.db.invitation.findMany({
    where: { teamId, expiresAt: { gt: new Date() }, team: { members: { some: { userId: user.id, role: 'ADMIN' } } } },
    orderBy: { createdAt: 'desc' },
  }),
);

export function createInvitation(
  caller: Caller,
  input: { teamId: string; role: Role; email?: string; expiresInHours: number },
): Promise<{ invitation: Invitation; secret: string }> {
  const { teamId, role } = input;
  return writeAs(caller, teamId, 'ADMIN', async (write) => {
    const email = input.email === undefined ? null : checkedEmail(input.email);
    const expiresAt = new Date(Date.now() + checkedRange(input.expiresInHours, 'expiresInHours', 1, 720) * HOUR_MS);
    const { secret, secretHash } = newSecret();
    const invitation = await write.tx.invitation.create({
      data: { teamId, secretHash, role, email, createdById: caller.user.id, expiresAt },
    });
    await record(write, {
      action: 'INVITATION_CREATED',
      summary: `Invited ${email ?? 'whoever has the link'} as ${role.toLowerCase()}.`,
      details: { invitationId: invitation.id, role, email, expiresAt: expiresAt.toISOString() },
    });
    return { invitation, secret };
  });
}

async function withdraw(caller: Caller, invitationId: string): Promise<Invitation> {
  const where = { id: invitationId, ...visibleTo(caller) };
  const invitation = await required(caller.core.db.invitation.findFirst({ where }), 'invitation');
  return writeAs(caller, invitation.teamId, 'ADMIN', async (write) => {
    if ((await write.tx.invitation.deleteMany({ where })).count === 0) throw notFound('invitation');
    await record(write, {
      action: 'INVITATION_REVOKED',
      summary: `Withdrew the invitation of ${invitation.email ?? 'whoever has the link'} as ${invitation.role.toLowerCase()}.`,
      details: { invitationId },
    });
    return invitation;
  });
}

export function revokeInvitation(caller: Caller, { invitationId }: { invitationId: string }): Promise<Invitation> {
  return orEarlierAnswer(caller, () => withdraw(caller, invitationId));
}

export function findInvitationBySecret(db: Database, secret: string) {
  return db.invitation.findFirst({
    where: { secretHash: sha256(secret), expiresAt: { gt: new Date() } },
    include: { team: { select: { name: true } } },
  });
}

export async function requireInvitation(db: Database, secret: string, email: string): Promise<Invitation> {
  const invitation = await findInvitationBySecret(db, secret);
  if (!invitation)
    throw new NotFoundError('This invitation has expired, or was used or withdrawn. Ask for a new link.');
  if (invitation.email !== null && invitation.email !== email) {
    throw new ForbiddenError('This invitation is for another email address. Use that address, or ask for a new link.');
  }
  return invitation;
}

/** Nobody knows who holds a link for any address, so none that is older than someone's removal lets them back in. */
async function predatesRemoval(db: Database, { id, teamId }: Invitation, userId: string): Promise<boolean> {
  const OR = [
    { action: 'INVITATION_CREATED', details: { path: ['invitationId'], equals: id } },
    { action: 'MEMBER_REMOVED', details: { path: ['userId'], equals: userId } },
  ];
  const last = await db.auditEvent.findFirst({ where: { teamId, OR }, orderBy: { sequence: 'desc' } });
  return last?.action === 'MEMBER_REMOVED';
}

/** What would keep the caller from using an invitation whose secret they hold. */
export async function obstacleTo({ core, user }: Caller, invitation: Invitation) {
  const { teamId, email } = invitation;
  if (await core.db.member.count({ where: { teamId, userId: user.id } })) return { kind: 'member', teamId } as const;
  if (email !== null && email !== user.email) return { kind: 'address' } as const;
  return (await predatesRemoval(core.db, invitation, user.id)) ? ({ kind: 'removed' } as const) : undefined;
}

/** Uses the invitation up, and returns the id of its team. */
export async function redeemInvitation(scope: Scope, secret: string, user: Person): Promise<string> {
  const { teamId } = await requireInvitation(scope.tx, secret, user.email);
  await lockAccount(scope.tx, user.id);
  const write = await lockTeam(scope, teamId, user);
  // Read again under the lock: someone else may have used it meanwhile.
  const invitation = await requireInvitation(scope.tx, secret, user.email);
  if (await predatesRemoval(scope.tx, invitation, user.id)) {
    throw new ForbiddenError('This invitation was made before your membership ended. Ask for a new link.');
  }
  await scope.tx.invitation.delete({ where: { id: invitation.id } });
  await admit(write, user, invitation.role, invitation);
  return teamId;
}

export async function acceptInvitation(caller: Caller, { secret }: { secret: string }): Promise<Team> {
  const teamId = await writeAsAnyone(caller, (scope) => redeemInvitation(scope, secret, caller.user));
  return required(findTeam(caller, teamId), 'team');
}
