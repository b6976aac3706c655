import { randomUUID } from 'node:crypto';
import type { AnyWrite } from '../access/write.ts';
import type { AuditEvent, Prisma } from '../generated/client.ts';
import { hashOf } from '../hash.ts';
import { notify } from '../live/hub.ts';
import type { AuditAction } from './actions.ts';
import { sealChanges, type Seals } from './seals.ts';

/** What the first event of a chain follows. */
export const GENESIS_HASH = '0'.repeat(64);

/** The fields that an event's hash covers, in the order of an export. */
export const HASHED_FIELDS = [
  ...(['sequence', 'createdAt', 'action', 'actorEmail', 'summary', 'elements', 'details', 'seals'] as const),
  ...(['id', 'teamId', 'actorId', 'scenarioId', 'versionId', 'runId', 'annotationId', 'previousHash'] as const),
];

export function eventHash(event: Record<Exclude<keyof AuditEvent, 'hash'>, unknown>): string {
  return hashOf(Object.fromEntries(HASHED_FIELDS.map((field) => [field, event[field]])));
}

export interface NewEvent {
  action: AuditAction;
  /** One sentence, without its subject: "Added editor@example.org as editor." */
  summary: string;
  details?: Prisma.InputJsonObject;
  /** The rows that the change touched, as it found them and as it left them. */
  before?: Seals;
  after?: Seals;
  elements?: string[];
  scenarioId?: string;
  versionId?: string | null;
  runId?: string | null;
  annotationId?: string;
}

/** Adds the next link of the team's chain, in the transaction of the change, and tells every process. */
export async function record(write: AnyWrite, event: NewEvent): Promise<void> {
  const { tx, teamId, actor, auditHead } = write;
  const fields = {
    id: randomUUID(),
    teamId,
    sequence: auditHead.sequence + 1,
    action: event.action,
    actorId: actor?.id ?? null,
    actorEmail: actor?.email ?? null,
    createdAt: new Date(),
    summary: event.summary,
    details: event.details ?? {},
    seals: sealChanges(event.before, event.after),
    elements: event.elements ?? [],
    scenarioId: event.scenarioId ?? null,
    versionId: event.versionId ?? null,
    runId: event.runId ?? null,
    annotationId: event.annotationId ?? null,
    previousHash: auditHead.hash,
  };
  const hash = eventHash(fields);
  await tx.auditEvent.createMany({ data: { ...fields, hash } });
  await tx.team.updateMany({ where: { id: teamId }, data: { auditSequence: fields.sequence, auditHash: hash } });
  Object.assign(auditHead, { sequence: fields.sequence, hash });
  await notify(tx, { topic: 'audit', teamId, scenarioId: event.scenarioId, runId: event.runId ?? undefined });
}
