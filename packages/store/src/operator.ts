import { InputError, quote } from '@stackelgrid/model';
import { PERSON } from './access/caller.ts';
import { transact } from './access/write.ts';
import { lockAccount, unexpired } from './accounts/credentials.ts';
import { hashPassword } from './accounts/passwords.ts';
import { checkedEmail, createPerson, lockNewAccounts } from './accounts/people.ts';
import { setPassword } from './accounts/profile.ts';
import { issueToken, revokeAllTokens } from './accounts/tokens.ts';
import { verifyTeam, type AuditHead, type AuditVerification } from './audit/verify.ts';
import type { Core } from './core.ts';
import { foundStarterTeam } from './teams/starter.ts';

/** What whoever runs the server may do, with no login. The API never calls these. */
export function operatorOf(core: Core) {
  const { db } = core;
  return {
    /** Creates the account if it is new. `name` is the token's. */
    async issueToken(input: { email: string; name?: string; readOnly?: boolean }): Promise<string> {
      const email = checkedEmail(input.email);
      return transact(core, async (tx) => {
        const { isFirst } = await lockNewAccounts(tx);
        const owner =
          (await tx.user.findUnique({ where: { email }, select: PERSON })) ??
          (await createPerson(tx, { email, vouched: true }));
        await lockAccount(tx, owner.id);
        if (isFirst) await foundStarterTeam({ core, tx }, owner);
        const token = { name: input.name ?? 'Command line', readOnly: input.readOnly ?? false };
        return (await issueToken({ core, tx }, { owner, actor: null }, token)).secret;
      });
    },

    async isVouched(email: string): Promise<boolean> {
      return (await db.user.count({ where: { email: checkedEmail(email), vouched: true } })) > 0;
    },

    /** Returns the number of the account's tokens that still work. */
    async resetPassword(input: { email: string; password: string; revokeTokens?: boolean }): Promise<number> {
      const email = checkedEmail(input.email);
      const user = await db.user.findUnique({ where: { email }, select: PERSON });
      if (!user) throw new InputError(`There is no account for ${quote(email)}. Check the address.`);
      const passwordHash = await hashPassword(input.password);
      return transact(core, async (tx) => {
        await lockAccount(tx, user.id);
        await setPassword({ core, tx }, user, passwordHash);
        if (input.revokeTokens) await revokeAllTokens({ core, tx }, user);
        const tokens = await tx.credential.count({ where: { userId: user.id, kind: 'TOKEN', ...unexpired() } });
        // While a token is left, whoever had the account before still has it.
        if (tokens === 0) await tx.user.update({ where: { id: user.id }, data: { vouched: true } });
        return tokens;
      });
    },

    /** Of one team, or of all. */
    async verifyAudit({ teamId, notedHead }: { teamId?: string; notedHead?: AuditHead } = {}) {
      const teams = await db.team.findMany({ where: { id: teamId }, orderBy: { createdAt: 'asc' } });
      if (teamId !== undefined && teams.length === 0) {
        throw new InputError(`There is no team with the id ${quote(teamId)}. Verify all teams to see their ids.`);
      }
      if (notedHead && teams.length !== 1) throw new InputError('A noted head belongs to one team. Name that team.');
      const reports: (AuditVerification & { teamId: string; teamName: string })[] = [];
      for (const { id, name } of teams) {
        reports.push({ teamId: id, teamName: name, ...(await verifyTeam(core, id, notedHead)) });
      }
      return reports;
    },
  };
}
