import { visibleTo, type Caller } from '../access/caller.ts';
import { countUnread } from '../annotations/mentions.ts';
import { findAnnotation } from '../annotations/read.ts';
import type { AuditAction } from '../audit/actions.ts';
import { findAuditEvent, type AuditEvent } from '../audit/read.ts';
import { required } from '../errors.ts';
import { findRun, isFinished, type Run } from '../runs/read.ts';
import { findScenario } from '../scenarios/read.ts';
import { findTeam } from '../teams/teams.ts';
import { findVersion } from '../versions/read.ts';
import { follow, whenChanged, type Source } from './follow.ts';

type Trace = Pick<AuditEvent, 'id' | 'versionId' | 'runId' | 'annotationId'>;

/** The audit log is the stream of changes: a reader that keeps its place in it misses none. */
async function auditSource<T>(
  caller: Caller,
  { teamId, scenarioId }: { teamId: string; scenarioId?: string | undefined },
  actions: AuditAction[] | undefined,
  find: (event: Trace) => Promise<T | null>,
): Promise<Source<T>> {
  let place = (await required(findTeam(caller, teamId), 'team')).auditSequence;
  return {
    teamId,
    wakesOn: (notice) =>
      notice.topic === 'audit' && notice.teamId === teamId && (!scenarioId || notice.scenarioId === scenarioId),
    async read() {
      const events = await caller.core.db.auditEvent.findMany({
        where: { ...visibleTo(caller), teamId, scenarioId, sequence: { gt: place }, action: { in: actions } },
        select: { id: true, sequence: true, versionId: true, runId: true, annotationId: true },
        orderBy: { sequence: 'asc' },
        take: 100,
      });
      const found = await Promise.all(events.map(find));
      place = events.at(-1)?.sequence ?? place;
      return found.filter((item) => item !== null);
    },
  };
}

async function placeOf(caller: Caller, scenarioId: string) {
  return { teamId: (await required(findScenario(caller, scenarioId), 'scenario')).teamId, scenarioId };
}

export async function followAuditEvents(caller: Caller, place: { teamId: string; scenarioId?: string | undefined }) {
  return follow(caller, await auditSource(caller, place, undefined, ({ id }) => findAuditEvent(caller, id)));
}

export async function followVersions(caller: Caller, scenarioId: string) {
  const actions: AuditAction[] = ['VERSION_COMMITTED', 'VERSION_MERGED', 'VERSION_RESTORED'];
  const find = ({ versionId }: Trace) => findVersion(caller, versionId);
  return follow(caller, await auditSource(caller, await placeOf(caller, scenarioId), actions, find));
}

export async function followAnnotations(caller: Caller, scenarioId: string) {
  const actions: AuditAction[] = [
    'ANNOTATION_CREATED',
    'ANNOTATION_EDITED',
    'ANNOTATION_RESOLVED',
    'ANNOTATION_REOPENED',
  ];
  const find = ({ annotationId }: Trace) => findAnnotation(caller, annotationId);
  return follow(caller, await auditSource(caller, await placeOf(caller, scenarioId), actions, find));
}

/** The run as it is now, then each change, until it ends. */
export async function followRun(caller: Caller, runId: string): Promise<AsyncIterableIterator<Run>> {
  const { teamId, studyId } = await required(findRun(caller, runId), 'run');
  return follow(caller, {
    teamId,
    wakesOn: (notice) => notice.runId === runId || notice.runId === studyId,
    read: whenChanged(
      () => findRun(caller, runId),
      (run) => [run.state, run.progress.at(-1)],
    ),
    isLast: (run: Run) => isFinished(run),
  });
}

/** A run's start and end are in the audit log and always come. Its progress comes as it is heard of. */
export async function followRuns(caller: Caller, scenarioId: string): Promise<AsyncIterableIterator<Run>> {
  const actions: AuditAction[] = ['RUN_STARTED', 'RUN_FINISHED', 'RUN_FAILED', 'RUN_CANCELLED', 'RUN_STOPPED'];
  const audited = await auditSource(caller, await placeOf(caller, scenarioId), actions, ({ runId }) =>
    findRun(caller, runId),
  );
  const progressed = new Set<string>();
  return follow(caller, {
    ...audited,
    wakesOn(notice) {
      if (notice.topic !== 'run' || notice.scenarioId !== scenarioId || !notice.runId) return audited.wakesOn(notice);
      progressed.add(notice.runId);
      return true;
    },
    async read() {
      const ids = [...progressed];
      progressed.clear();
      const moved = await Promise.all(ids.map((id) => findRun(caller, id)));
      const runs = [...moved.filter((run) => run !== null), ...(await audited.read())];
      return [...new Map(runs.map((run) => [run.id, run])).values()];
    },
  });
}

/** The number of unread notes: now, and whenever it changes, or the caller's teams and so what their inbox may show. */
export function followInbox(caller: Caller): AsyncIterableIterator<unknown> {
  const where = { userId: caller.user.id };
  const readRoles = () =>
    caller.core.db.member.findMany({ where, select: { teamId: true, role: true }, orderBy: { teamId: 'asc' } });
  return follow(caller, {
    wakesOn: (notice) => notice.topic === 'inbox' && notice.userId === caller.user.id,
    read: whenChanged(
      () => Promise.all([countUnread(caller), readRoles()]),
      (state) => state,
    ),
  });
}
