import { InputError, quote } from '@stackelgrid/model';
import type { Caller, Person } from '../access/caller.ts';
import { orEarlierAnswer } from '../access/receipts.ts';
import { checkMayWrite } from '../access/write.ts';
import type { Scope } from '../core.ts';
import { countAttempt } from './attempts.ts';
import { deleteCredentials, writeToAccount } from './credentials.ts';
import { hashPassword, isPassword } from './passwords.ts';
import { checkedName, recordInEveryTeam, stillHasPassword } from './people.ts';

export function updateProfile(caller: Caller, input: { name: string }): Promise<Person> {
  const { user } = caller;
  return writeToAccount(caller, async (scope) => {
    const name = checkedName(input.name, user.email);
    const { name: previousName } = await scope.tx.user.findUniqueOrThrow({ where: { id: user.id } });
    if (name === previousName) return { ...user, name };
    await scope.tx.user.update({ where: { id: user.id }, data: { name } });
    const summary = `Changed their name from ${quote(previousName)} to ${quote(name)}.`;
    await recordInEveryTeam(scope, user.id, user, {
      action: 'PROFILE_CHANGED',
      summary,
      details: { name, previousName },
    });
    return { ...user, name };
  });
}

/** Ends the person's sessions, except that of the caller. Without a caller it is the operator's doing. */
export async function setPassword(
  { core, tx }: Scope,
  user: Person,
  passwordHash: string,
  caller?: Caller,
): Promise<void> {
  await tx.user.update({ where: { id: user.id }, data: { passwordHash } });
  await deleteCredentials(tx, { userId: user.id, kind: 'SESSION', id: caller && { not: caller.credentialId } });
  const summary = caller ? 'Changed their password.' : `The operator reset the password of ${user.email}.`;
  await recordInEveryTeam({ core, tx }, user.id, caller?.user ?? null, { action: 'PASSWORD_CHANGED', summary });
}

interface NewPassword {
  currentPassword: string;
  newPassword: string;
}

async function replacePassword(caller: Caller, input: NewPassword): Promise<Person> {
  checkMayWrite(caller);
  const { core, user } = caller;
  const takeBack = await countAttempt(core, [{ of: ['password of', user.id], most: core.limits.loginAttempts }]);
  const { passwordHash } = await core.db.user.findUniqueOrThrow({ where: { id: user.id } });
  const wrong = new InputError('The current password is wrong. Try again, or ask the operator to reset it.');
  if (!(await isPassword(input.currentPassword, passwordHash))) throw wrong;
  await takeBack();
  const newHash = await hashPassword(input.newPassword);
  return writeToAccount(caller, async (scope) => {
    if (!(await stillHasPassword(scope.tx, user.id, passwordHash))) throw wrong;
    await setPassword(scope, user, newHash, caller);
    return user;
  });
}

export function changePassword(caller: Caller, input: NewPassword): Promise<Person> {
  return orEarlierAnswer(caller, () => replacePassword(caller, input));
}
