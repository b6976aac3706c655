import {
  parseRunRequest,
  quote,
  RUN_KIND_TABLE,
  studyName,
  studyPointRequest,
  studyPoints,
  type RunRequest,
  type StudyPoint,
} from '@stackelgrid/model';
import { randomUUID } from 'node:crypto';
import type { Caller } from '../access/caller.ts';
import { writeAs, type Write } from '../access/write.ts';
import { record } from '../audit/record.ts';
import { sealRun } from '../audit/seals.ts';
import { LimitError, required } from '../errors.ts';
import type { Run as RunRow } from '../generated/client.ts';
import { hashOf } from '../hash.ts';
import { requireActive } from '../scenarios/read.ts';
import { readContent } from '../versions/content.ts';
import { requireVersion, type Version } from '../versions/read.ts';
import { endRun } from './finish.ts';
import { enqueue } from './queue.ts';
import { asJson, findRun, typed, UNFINISHED, type Run } from './read.ts';

function describe(request: RunRequest): string {
  if (request.kind === 'study') return `a ${studyName(request.parameter)}`;
  const { name } = RUN_KIND_TABLE[request.kind];
  return 'firm' in request ? `${name} for firm ${quote(request.firm)}` : name;
}

/** Only ever a run of the same team, which the same solver code made. */
function findReusable({ core, tx, teamId }: Write, inputHash: string): Promise<RunRow | null> | null {
  const { solverFingerprint } = core;
  if (solverFingerprint === undefined) return null;
  const where = { teamId, inputHash, solverFingerprint, reusable: true };
  return tx.run.findFirst({ where, orderBy: { serial: 'desc' } });
}

/** Refuses what is past the caller's limits, and returns how many jobs of the same kind they have waiting. */
async function checkBacklog({ core, tx, actor }: Write, newPoints: number): Promise<number> {
  const { unfinishedRuns, unfinishedPoints } = core.limits;
  // The team's lock does not cover the runs that this person starts in other teams.
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext(${`runs of ${actor.id}`}))`;
  const where = { authorId: actor.id, state: UNFINISHED };
  const remedy = 'Wait for some to finish, or cancel them.';
  const runs = await tx.run.count({ where: { ...where, studyId: null } });
  if (runs >= unfinishedRuns) throw new LimitError(`You have ${runs} unfinished runs, which is the limit. ${remedy}`);
  if (newPoints === 0) return runs;
  const points = await tx.run.count({ where: { ...where, studyId: { not: null } } });
  if (points + newPoints > unfinishedPoints) {
    throw new LimitError(
      `You would have ${points + newPoints} unfinished study points, and the limit is ${unfinishedPoints}. ${remedy}`,
    );
  }
  return points;
}

function rowOf({ teamId, actor }: Write, version: Version, request: RunRequest, point?: StudyPoint) {
  return {
    id: randomUUID(),
    teamId,
    scenarioId: version.scenarioId,
    versionId: version.id,
    authorId: actor.id,
    kind: request.kind,
    request: asJson(request),
    inputHash: hashOf([version.contentHash, request, point]),
    jobId: request.kind === 'study' ? null : randomUUID(),
  };
}

async function recordStart(write: Write, run: RunRow, { number, contentHash }: Version): Promise<void> {
  const { id: runId, scenarioId, versionId, request } = typed(run);
  const summary = `Started ${describe(request)} on version ${number}.`;
  const details = { request: asJson(request), contentHash };
  await record(write, { action: 'RUN_STARTED', summary, details, after: sealRun(run), scenarioId, versionId, runId });
}

/** Unless `reuse` is false, an identical finished run of the team gives its result at once. */
export async function startRun(
  caller: Caller,
  input: { versionId: string; request: unknown; reuse?: boolean },
): Promise<Run> {
  const version = await requireVersion(caller, input.versionId);
  const boss = await caller.core.boss();
  return writeAs(caller, version.teamId, 'EDITOR', async (write) => {
    await requireActive(write, version.scenarioId);
    const network = await readContent(write, version.contentHash);
    const request = parseRunRequest(network, input.request);
    const data = rowOf(write, version, request);
    const earlier = input.reuse === false ? null : await findReusable(write, data.inputHash);
    const points =
      request.kind === 'study' && !earlier
        ? studyPoints(network, request).map((point) => ({
            ...rowOf(write, version, studyPointRequest(request, point), point),
            studyId: data.id,
            point: { ...point },
          }))
        : [];
    const backlog = earlier ? 0 : await checkBacklog(write, points.length);
    const progress = points.length > 0 ? [{ kind: 'study', done: 0, total: points.length, seconds: 0 }] : [];
    const run = await write.tx.run.create({ data: { ...data, progress } });
    await recordStart(write, run, version);
    if (earlier) {
      const { summary, resultHash, solverRelease, solverFingerprint, id: reusedFromId } = typed(earlier);
      return endRun(write, run, { state: 'DONE', summary, resultHash, solverRelease, solverFingerprint, reusedFromId });
    }
    if (points.length > 0) await write.tx.run.createMany({ data: points });
    await enqueue(boss, write.tx, points.length > 0 ? points : [run], backlog);
    return typed(run);
  });
}

/** Solves the same request on the same version afresh. For a point of a study, that is the whole study. */
export async function repeatRun(caller: Caller, { runId }: { runId: string }): Promise<Run> {
  const { versionId, request, studyId } = await required(findRun(caller, runId), 'run');
  return studyId === null
    ? startRun(caller, { versionId, request, reuse: false })
    : repeatRun(caller, { runId: studyId });
}
