import { InputError, quote } from '@stackelgrid/model';
import { PERSON } from './access/caller.ts';
import { transact } from './access/write.ts';
import { checkedEmail, createPerson, lockAccounts } from './accounts/people.ts';
import { setPassword } from './accounts/profile.ts';
import { issueToken } from './accounts/tokens.ts';
import { verifyTeam, type AuditHead, type AuditVerification } from './audit/verify.ts';
import type { Core } from './core.ts';
import { requeueUnfinishedRuns } from './runs/queue.ts';
import { foundStarterTeam } from './teams/starter.ts';

/** What whoever runs the server may do, with no login. The API never calls these. */
export function operatorOf(core: Core) {
  const { db } = core;
  return {
    /** Creates the account if it is new. `name` is the token's. */
    async issueToken(input: { email: string; name?: string; readOnly?: boolean }): Promise<string> {
      const email = checkedEmail(input.email);
      return transact(core, async (tx) => {
        const { isFirst } = await lockAccounts(tx);
        const owner =
          (await tx.user.findUnique({ where: { email }, select: PERSON })) ?? (await createPerson(tx, { email }));
        if (isFirst) await foundStarterTeam({ core, tx }, owner);
        const token = { name: input.name ?? 'Command line', readOnly: input.readOnly ?? false };
        return (await issueToken({ core, tx }, { owner, actor: null }, token)).secret;
      });
    },

    async resetPassword(input: { email: string; password: string }): Promise<void> {
      const email = checkedEmail(input.email);
      const user = await db.user.findUnique({ where: { email }, select: PERSON });
      if (!user) throw new InputError(`There is no account for ${quote(email)}. Check the address.`);
      await setPassword(core, user, input.password);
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

    requeueUnfinishedRuns: () => requeueUnfinishedRuns(core),
  };
}
