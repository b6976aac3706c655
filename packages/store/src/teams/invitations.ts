import { lister, visibleTo, type Caller, type Person } from '../access/caller.ts';
import { checkMayWrite, lockTeam, transact, writeAs } from '../access/write.ts';
import { newSecret } from '../accounts/credentials.ts';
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

export async function revokeInvitation(
  caller: Caller,
  { invitationId }: { invitationId: string },
): Promise<Invitation> {
  const where = { id: invitationId, ...visibleTo(caller) };
  const invitation = await required(caller.core.db.invitation.findFirst({ where }), 'invitation');
  return writeAs(caller, invitation.teamId, 'ADMIN', async (write) => {
    if ((await write.tx.invitation.deleteMany({ where })).count === 0) throw notFound('invitation');
    await record(write, {
      action: 'INVITATION_REVOKED',
      summary: 'Withdrew an invitation.',
      details: { invitationId },
    });
    return invitation;
  });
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

/** Uses the invitation up, and returns the id of its team. */
export async function redeemInvitation(scope: Scope, secret: string, user: Person): Promise<string> {
  const { teamId } = await requireInvitation(scope.tx, secret, user.email);
  const write = await lockTeam(scope, teamId, user);
  // Read again under the lock: someone else may have used it meanwhile.
  const { id, createdById, role } = await requireInvitation(scope.tx, secret, user.email);
  await scope.tx.invitation.delete({ where: { id } });
  await admit(write, user, role, { id, createdById });
  return teamId;
}

export async function acceptInvitation(caller: Caller, { secret }: { secret: string }): Promise<Team> {
  checkMayWrite(caller);
  const { core, user } = caller;
  const teamId = await transact(core, (tx) => redeemInvitation({ core, tx }, secret, user));
  return required(findTeam(caller, teamId), 'team');
}
