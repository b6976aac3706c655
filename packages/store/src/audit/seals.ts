import type {
  Annotation,
  AnnotationRevision,
  Branch,
  Member,
  Run,
  Scenario,
  Tag,
  Team,
  Version,
} from '../generated/client.ts';
import { hashOf } from '../hash.ts';

/**
 * Fingerprints of rows, by name. They are stored for ever, so no function here may change what it gives for a row.
 * A new column or table gets a seal of a new name, which rows from before it do not have.
 */
export type Seals = Record<string, string>;

/**
 * What an event keeps of each row that it changed; `null` where there was or is none. Each `before` must be the last
 * `after`, and the last of all must match the row. So a row that was tampered with stays found, however it changes later.
 */
export type SealChanges = Record<string, { before: string | null; after: string | null }>;

export function sealChanges(before: Seals = {}, after: Seals = {}): SealChanges {
  const changed = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  return Object.fromEntries(
    changed.map((name) => [name, { before: before[name] ?? null, after: after[name] ?? null }]),
  );
}

/** The columns are listed, so that adding one later does not change the hash of what is already stored. */
function hashOfColumns<Row>(row: Row, columns: (keyof Row & string)[]): string {
  return hashOf(Object.fromEntries(columns.map((column) => [column, row[column]])));
}

export function versionHash(version: Omit<Version, 'hash'>): string {
  return hashOfColumns(version, [
    ...(['id', 'scenarioId', 'number', 'parentIds', 'authorId', 'message', 'branchName', 'createdAt'] as const),
    ...(['contentHash', 'added', 'removed', 'changed', 'touched', 'lane', 'step', 'reach'] as const),
  ]);
}

export function sealVersion(version: Version): Seals {
  const hash = versionHash(version);
  return { [`version ${version.id}`]: hash === version.hash ? hash : 'inconsistent' };
}

export function sealRun(run: Run): Seals {
  const inputs = [
    'scenarioId',
    'versionId',
    'authorId',
    'kind',
    'request',
    'inputHash',
    'studyId',
    'point',
    'createdAt',
  ] as const;
  const outcome = ['state', 'summary', 'resultHash', 'failure', 'solverRelease', 'reusedFromId', 'finishedAt'] as const;
  // The step from queued to running is no change that anyone made, so it has no event.
  const isOpen = run.state === 'QUEUED' || run.state === 'RUNNING';
  return { [`run ${run.id}`]: hashOfColumns(isOpen ? { ...run, state: 'QUEUED' } : run, [...inputs, ...outcome]) };
}

export function sealAnnotation(annotation: Annotation): Seals {
  const place = ['scenarioId', 'versionId', 'runId', 'threadId', 'element', 'baseVersionId', 'serial'] as const;
  const note = ['authorId', 'body', 'createdAt', 'editedAt', 'resolvedAt', 'resolvedById'] as const;
  return { [`annotation ${annotation.id}`]: hashOfColumns(annotation, [...place, ...note]) };
}

export function sealRevision(revision: AnnotationRevision): Seals {
  return { [`revision ${revision.serial}`]: hashOfColumns(revision, ['annotationId', 'body', 'writtenAt']) };
}

export function sealScenario(scenario: Scenario): Seals {
  const origin = ['importWarnings', 'forkedFromId', 'createdAt'] as const;
  const state = ['name', 'laneLengths', 'updatedAt', 'archivedAt'] as const;
  return { [`scenario ${scenario.id}`]: hashOfColumns(scenario, [...origin, ...state]) };
}

export function sealBranch(branch: Branch): Seals {
  return { [`branch ${branch.id}`]: hashOfColumns(branch, ['scenarioId', 'name', 'headId']) };
}

export function sealTag(tag: Tag): Seals {
  return { [`tag ${tag.id}`]: hashOfColumns(tag, ['scenarioId', 'name', 'versionId', 'createdAt']) };
}

export function sealMember(member: Member): Seals {
  return { [`member ${member.userId}`]: hashOfColumns(member, ['role', 'invitedById', 'joinedAt']) };
}

export function sealTeam(team: Team): Seals {
  return { [`team ${team.id}`]: hashOfColumns(team, ['name', 'createdAt']) };
}
