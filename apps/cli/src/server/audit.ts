import { InputError, quote } from '@stackelgrid/model';
import type { Store } from '@stackelgrid/store';
import { withDatabase, withOperator } from './operator.ts';
import { readSettings, type SettingFlags } from './settings.ts';

type Verifications = Awaited<ReturnType<Store['operator']['verifyAudit']>>;

const EXIT_TAMPERED = 4;

export async function verifyAudit(
  flags: SettingFlags & { team?: string; head?: string; json?: boolean },
): Promise<void> {
  const settings = readSettings(flags);
  if (flags.head && !flags.team) throw new InputError('A head belongs to one team. Add --team with its id.');
  const request = { teamId: flags.team, notedHead: flags.head ? parseHead(flags.head) : undefined };
  const teams = await withDatabase(settings, {}, (url) =>
    withOperator(url, (operator) => operator.verifyAudit(request)),
  );
  reportAudit(teams, flags);
}

export function reportAudit(teams: Verifications, { json = false } = {}): void {
  if (json) console.log(JSON.stringify({ intact: teams.every((team) => team.intact), teams }, null, 2));
  else console.log(teams.map(describeTeam).join('\n') || 'There are no teams yet, so there is nothing to verify.');
  if (teams.some((team) => !team.intact)) process.exitCode = EXIT_TAMPERED;
}

function describeTeam({
  teamId,
  teamName,
  intact,
  problem,
  head,
  eventCount,
  versionCount,
}: Verifications[number]): string {
  const verdict = intact
    ? `intact. Events: ${eventCount}, versions: ${versionCount}, head: ${head.sequence}:${head.hash}`
    : `TAMPERED WITH. ${problem}`;
  return `Team ${quote(teamName)} (${teamId}): ${verdict}`;
}

function parseHead(text: string): { sequence: number; hash: string } {
  const match = /^(\d{1,9}):([0-9a-f]+)$/.exec(text);
  if (!match) throw new InputError('--head must be SEQUENCE:HASH, as an earlier `audit verify` printed it.');
  return { sequence: Number(match[1]), hash: match[2] };
}
