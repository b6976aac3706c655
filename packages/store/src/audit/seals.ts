import type { Annotation, Branch, Member, Run, Tag, Version } from '../generated/client.ts';
import { hashOf } from '../hash.ts';

/**
 * An event seals the rows that its change left behind: under a row's name it keeps a fingerprint, or `null` for a row
 * that is gone. The last seal of each row must match the row, so the chain vouches for more than itself.
 */
export type Seals = Record<string, string | null>;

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
  const place = ['scenarioId', 'versionId', 'runId', 'threadId', 'element', 'baseVersionId'] as const;
  const note = ['authorId', 'body', 'createdAt', 'editedAt', 'resolvedAt', 'resolvedById'] as const;
  return { [`annotation ${annotation.id}`]: hashOfColumns(annotation, [...place, ...note]) };
}

export function sealBranch(branch: Branch): Seals {
  return { [`branch ${branch.id}`]: hashOfColumns(branch, ['scenarioId', 'name', 'headId']) };
}

export function sealTag(tag: Tag): Seals {
  return { [`tag ${tag.id}`]: hashOfColumns(tag, ['scenarioId', 'name', 'versionId']) };
}

export function sealMember({ userId, role }: Member): Seals {
  return { [`member ${userId}`]: role };
}

export function sealGone(seals: Seals): Seals {
  return Object.fromEntries(Object.keys(seals).map((name) => [name, null]));
}
