import { InputError } from '@stackelgrid/model';
import type { Caller, Person } from '../access/caller.ts';
import { transact } from '../access/write.ts';
import type { Core } from '../core.ts';
import { ForbiddenError } from '../errors.ts';
import { redeemInvitation, requireInvitation } from '../teams/invitations.ts';
import { foundStarterTeam } from '../teams/starter.ts';
import { countAttempt } from './attempts.ts';
import { createSession, deleteCredentials, lockAccount } from './credentials.ts';
import { hashPassword, isPassword } from './passwords.ts';
import { checkedEmail, createPerson, lockNewAccounts, stillHasPassword } from './people.ts';

export interface Session {
  user: Person;
  secret: string;
  expiresAt: Date;
}

interface Login {
  email: string;
  password: string;
  /** Where the request came from, for the limits on attempts. */
  address: string;
}

export async function signUp(
  core: Core,
  input: Login & { name?: string; invitation?: string; openSignUp: boolean },
): Promise<Session> {
  const email = checkedEmail(input.email);
  await countAttempt(core, [{ of: ['sign-up', input.address], most: core.limits.loginAttemptsPerAddress }]);
  const passwordHash = await hashPassword(input.password);
  return transact(core, async (tx) => {
    const { isFirst } = await lockNewAccounts(tx);
    if (input.invitation !== undefined) await requireInvitation(tx, input.invitation, email);
    else if (!isFirst && !input.openSignUp) {
      throw new ForbiddenError("Sign-up is by invitation. Ask one of your team's admins for a link.");
    }
    if (await tx.user.findUnique({ where: { email } })) {
      throw new InputError('That address has an account. Log in, or ask the operator to reset its password.');
    }
    const user = await createPerson(tx, { email, name: input.name, passwordHash, vouched: isFirst });
    if (input.invitation === undefined) await foundStarterTeam({ core, tx }, user);
    else await redeemInvitation({ core, tx }, input.invitation, user);
    return { user, ...(await createSession(tx, user.id)) };
  });
}

/** `null` if the address or the password is wrong. */
export async function logIn(core: Core, { password, address, ...input }: Login): Promise<Session | null> {
  const { db, limits } = core;
  const email = checkedEmail(input.email);
  const takeBack = await countAttempt(core, [
    { of: ['log-in', email, address], most: limits.loginAttempts },
    { of: ['log-in from', address], most: limits.loginAttemptsPerAddress },
    { of: ['log-in as', email], most: limits.loginAttemptsPerAccount },
  ]);
  const user = await db.user.findUnique({ where: { email } });
  if (!(await isPassword(password, user?.passwordHash)) || !user) return null;
  await takeBack();
  return transact(core, async (tx) => {
    await lockAccount(tx, user.id);
    if (!(await stillHasPassword(tx, user.id, user.passwordHash))) return null;
    return { user: { id: user.id, email, name: user.name }, ...(await createSession(tx, user.id)) };
  });
}

export async function logOut({ core, user, credentialId }: Caller): Promise<void> {
  await deleteCredentials(core.db, { userId: user.id, kind: 'SESSION', id: credentialId });
}
