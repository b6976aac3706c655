import { quote } from '@stackelgrid/model';
import { finder, visibleTo, type Caller, type Person } from '../access/caller.ts';
import { lockTeam, writeAs, writeAsAnyone, type Write } from '../access/write.ts';
import { lockAccount, tokensBroughtBy } from '../accounts/credentials.ts';
import { GENESIS_HASH, record } from '../audit/record.ts';
import { sealMember, sealTeam } from '../audit/seals.ts';
import type { Scope } from '../core.ts';
import { required } from '../errors.ts';
import type { Team } from '../generated/client.ts';
import { notify } from '../live/hub.ts';
import { checkedText } from '../text.ts';

const checkedName = (name: string) => checkedText(name, "The team's name", 200);

export const findTeam = finder('team', (caller, id) =>
  caller.core.db.team.findMany({ where: { id, ...visibleTo(caller).team } }),
);

export function listTeams(caller: Caller): Promise<Team[]> {
  return caller.core.db.team.findMany({ where: visibleTo(caller).team, orderBy: { createdAt: 'asc' } });
}

export async function foundTeam(scope: Scope, founder: Person, name: string): Promise<Write> {
  await lockAccount(scope.tx, founder.id);
  const team = await scope.tx.team.create({ data: { name, auditHash: GENESIS_HASH } });
  const member = await scope.tx.member.create({ data: { teamId: team.id, userId: founder.id, role: 'ADMIN' } });
  const write = await lockTeam(scope, team.id, founder);
  await notify(scope.tx, { topic: 'access', userId: founder.id });
  const summary = `Created the team ${quote(name)}.`;
  await record(write, {
    action: 'TEAM_CREATED',
    summary,
    details: { name, tokens: await tokensBroughtBy(scope.tx, founder.id) },
    after: { ...sealTeam(team), ...sealMember(member) },
  });
  return write;
}

export async function createTeam(caller: Caller, input: { name: string }): Promise<Team> {
  const teamId = await writeAsAnyone(
    caller,
    async (scope) => (await foundTeam(scope, caller.user, checkedName(input.name))).teamId,
  );
  return required(findTeam(caller, teamId), 'team');
}

export function renameTeam(caller: Caller, input: { teamId: string; name: string }): Promise<Team> {
  return writeAs(caller, input.teamId, 'ADMIN', async (write) => {
    const name = checkedName(input.name);
    const where = { id: write.teamId };
    const team = await write.tx.team.findUniqueOrThrow({ where });
    await record(write, {
      action: 'TEAM_RENAMED',
      summary: `Renamed the team ${quote(name)}.`,
      details: { name },
      before: sealTeam(team),
      after: sealTeam({ ...team, name }),
    });
    return write.tx.team.update({ where, data: { name } });
  });
}
