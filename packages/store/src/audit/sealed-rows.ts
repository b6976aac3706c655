import { quote } from '@stackelgrid/model';
import type { Database } from '../core.ts';
import type { Team } from '../generated/client.ts';
import { resultTree } from '../results/layout.ts';
import { BlobChecker } from '../versions/blob-checker.ts';
import { contentTree } from '../versions/content.ts';
import {
  sealAnnotation,
  sealBranch,
  sealMember,
  sealRevision,
  sealRun,
  sealScenario,
  sealTag,
  sealTeam,
  sealVersion,
  type Seals,
} from './seals.ts';

/** A row as it is now. */
export interface SealedRow {
  seal: string;
  label: string;
  /** The part of it that is kept in blobs, if that is missing or altered. */
  damaged?: 'content' | 'result' | undefined;
}

const BATCH = 500;

export async function* inBatches<Row extends { id: string }>(
  fetch: (page: { take: number; skip?: number; cursor?: { id: string } }) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  let rows = await fetch({ take: BATCH });
  while (rows.length > 0) {
    yield rows;
    rows = await fetch({ take: BATCH, skip: 1, cursor: { id: rows[rows.length - 1].id } });
  }
}

/** Every row of the team that an event should have sealed, by the name of its seal. */
export async function readSealedRows(tx: Database, team: Team): Promise<Map<string, SealedRow>> {
  const teamId = team.id;
  const rows = new Map<string, SealedRow>();
  const blobs = new BlobChecker(tx, teamId);
  const where = { teamId };
  const orderBy = { id: 'asc' } as const;
  const scenarios = await tx.scenario.findMany({ where });
  const names = new Map(scenarios.map(({ id, name }) => [id, quote(name)]));

  function add(seals: Seals, what: string, row?: { id: string; scenarioId: string }, damaged?: SealedRow['damaged']) {
    const label = row ? `${what} of ${names.get(row.scenarioId)} (${row.id})` : what;
    for (const [name, seal] of Object.entries(seals)) rows.set(name, { seal, label, damaged });
  }

  add(sealTeam(team), `team ${quote(team.name)}`);
  for (const scenario of scenarios) add(sealScenario(scenario), `scenario ${quote(scenario.name)} (${scenario.id})`);
  for await (const versions of inBatches((page) => tx.version.findMany({ where, orderBy, ...page }))) {
    await blobs.check(
      versions.map(({ contentHash }) => contentTree(contentHash)),
      BATCH,
    );
    for (const version of versions) {
      const damaged = blobs.intact.get(version.contentHash) ? undefined : 'content';
      add(sealVersion(version), `version ${version.number}`, version, damaged);
    }
  }
  const sealedRuns = { teamId, OR: [{ studyId: null }, { study: { finishedAt: { not: null } } }] };
  for await (const runs of inBatches((page) => tx.run.findMany({ where: sealedRuns, orderBy, ...page }))) {
    await blobs.check(
      runs.flatMap(({ resultHash }) => (resultHash === null ? [] : resultTree(resultHash))),
      20,
    );
    for (const run of runs) {
      const damaged = run.resultHash === null || blobs.intact.get(run.resultHash) ? undefined : 'result';
      add(sealRun(run), `${run.kind} run`, run, damaged);
    }
  }
  for await (const annotations of inBatches((page) =>
    tx.annotation.findMany({ where, orderBy, include: { revisions: true }, ...page }),
  )) {
    for (const annotation of annotations) {
      add(sealAnnotation(annotation), 'annotation', annotation);
      for (const revision of annotation.revisions)
        add(sealRevision(revision), 'earlier text of the annotation', annotation);
    }
  }
  for (const branch of await tx.branch.findMany({ where }))
    add(sealBranch(branch), `branch ${quote(branch.name)}`, branch);
  for (const tag of await tx.tag.findMany({ where })) add(sealTag(tag), `tag ${quote(tag.name)}`, tag);
  for (const member of await tx.member.findMany({ where, include: { user: true } })) {
    add(sealMember(member), `membership of ${member.user.email}`);
  }
  return rows;
}
