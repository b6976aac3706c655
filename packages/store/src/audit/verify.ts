import type { Caller } from '../access/caller.ts';
import { inTurn } from '../access/write.ts';
import type { Core, Database } from '../core.ts';
import { required } from '../errors.ts';
import type { AuditEvent, Team } from '../generated/client.ts';
import { findTeam } from '../teams/teams.ts';
import { checkedRange } from '../text.ts';
import { eventHash, GENESIS_HASH } from './record.ts';
import type { SealChanges } from './seals.ts';
import { inBatches, readSealedRows, type SealedRow } from './sealed-rows.ts';

export interface AuditHead {
  sequence: number;
  hash: string;
}

export interface AuditVerification {
  intact: boolean;
  /** The first thing found tampered with. */
  problem: string | null;
  head: AuditHead;
  eventCount: number;
  versionCount: number;
}

/** The last seal of each row, in the order in which they were set. */
type LastSeals = Map<string, { seal: string | null; sequence: number }>;

function linkProblem(event: AuditEvent, previous: AuditHead): string | undefined {
  if (event.sequence !== previous.sequence + 1) return `Event ${previous.sequence + 1} is missing.`;
  if (eventHash(event) !== event.hash) return `Event ${event.sequence} was altered: it does not match its hash.`;
  if (event.previousHash === previous.hash) return undefined;
  if (previous.sequence === 0) return 'Event 1 was altered: it does not begin the chain.';
  return `Event ${previous.sequence} was altered or replaced: event ${event.sequence} does not follow from it.`;
}

/** Takes the event's seals into `seals`, unless it found a row otherwise than the events before it left that row. */
function followSeals({ sequence, seals: changes }: AuditEvent, seals: LastSeals): string | undefined {
  for (const [name, { before, after }] of Object.entries(changes as SealChanges)) {
    const last = seals.get(name);
    if (before !== (last?.seal ?? null)) {
      return last
        ? `The ${name} was altered between events ${last.sequence} and ${sequence}.`
        : `The ${name} was added without an event, before event ${sequence}.`;
    }
    seals.delete(name);
    seals.set(name, { seal: after, sequence });
  }
  return undefined;
}

async function chainProblem(
  tx: Database,
  team: Team,
  seals: LastSeals,
  noted?: AuditHead,
): Promise<string | undefined> {
  let head = { sequence: 0, hash: GENESIS_HASH };
  const batches = inBatches((page) =>
    tx.auditEvent.findMany({ where: { teamId: team.id }, orderBy: { sequence: 'asc' }, ...page }),
  );
  for await (const events of batches) {
    for (const event of events) {
      const problem = linkProblem(event, head) ?? followSeals(event, seals);
      if (problem) return problem;
      if (event.sequence === noted?.sequence && event.hash !== noted.hash) {
        return `The chain was rewritten: event ${event.sequence} does not have the hash that was noted.`;
      }
      head = event;
    }
  }
  const longest = Math.max(team.auditSequence, noted?.sequence ?? 0);
  if (head.sequence < longest) return `Event ${head.sequence + 1} is missing: the chain once had ${longest} events.`;
  if (head.hash === team.auditHash && head.sequence === team.auditSequence) return undefined;
  return `Event ${head.sequence} was altered or added: it is not the head that the team recorded.`;
}

/** Authors and actors are shown by their account, whose address the events hold as it was. */
async function actorProblem(tx: Database, teamId: string): Promise<string | undefined> {
  const altered = await tx.$queryRaw<{ sequence: number; actorEmail: string }[]>`
    SELECT e.sequence, e."actorEmail" FROM "AuditEvent" e LEFT JOIN "User" u ON u.id = e."actorId"
    WHERE e."teamId" = ${teamId} AND u.email IS DISTINCT FROM e."actorEmail" ORDER BY e.sequence LIMIT 1`;
  const event = altered.at(0);
  return event && `The account of ${event.actorEmail} was altered: it is not as event ${event.sequence} recorded it.`;
}

function rowProblem(seals: LastSeals, rows: Map<string, SealedRow>): string | undefined {
  for (const [name, { seal, sequence }] of seals) {
    const row = rows.get(name);
    if (!row && seal !== null) return `The ${name} of event ${sequence} is missing.`;
    if (row && row.seal !== seal) return `The ${row.label} was altered: it is not as event ${sequence} recorded it.`;
    if (row?.damaged) return `The ${row.damaged} of the ${row.label} was altered: it does not match its hash.`;
  }
  const unrecorded = [...rows].find(([name]) => !seals.has(name));
  return unrecorded && `The ${unrecorded[1].label} was added without an event.`;
}

/** Recomputes a team's chain and everything that it vouches for, from one snapshot and with no cache. */
export function verifyTeam(core: Core, teamId: string, notedHead?: AuditHead): Promise<AuditVerification> {
  const verify = async (tx: Database) => {
    if (notedHead) checkedRange(notedHead.sequence, 'The noted sequence', 1, 2 ** 31 - 1);
    const team = await tx.team.findUniqueOrThrow({ where: { id: teamId } });
    const seals: LastSeals = new Map();
    const problem =
      (await chainProblem(tx, team, seals, notedHead)) ??
      (await actorProblem(tx, teamId)) ??
      rowProblem(seals, await readSealedRows(tx, team));
    return {
      intact: problem === undefined,
      problem: problem ?? null,
      head: { sequence: team.auditSequence, hash: team.auditHash },
      eventCount: await tx.auditEvent.count({ where: { teamId } }),
      versionCount: await tx.version.count({ where: { teamId } }),
    };
  };
  return core.db.$transaction(verify, { isolationLevel: 'RepeatableRead', maxWait: 20_000, timeout: 3_600_000 });
}

export async function verifyAudit(caller: Caller, teamId: string, notedHead?: AuditHead): Promise<AuditVerification> {
  await required(findTeam(caller, teamId), 'team');
  return inTurn(caller.core, 'verification', () => verifyTeam(caller.core, teamId, notedHead));
}
