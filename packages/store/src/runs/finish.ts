import { assembleStudy, emptyStudyRow, InputError, RUN_KIND_TABLE, studyRow } from '@stackelgrid/model';
import type { RunProgress, Scenario, SingleRunResult, StudyPoint, StudyRequest, StudyRow } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { writeAs, writeAsSystem, type AnyWrite } from '../access/write.ts';
import { record, type NewEvent } from '../audit/record.ts';
import { sealRun } from '../audit/seals.ts';
import type { Core } from '../core.ts';
import { required } from '../errors.ts';
import type { Run as RunRow } from '../generated/client.ts';
import { notify } from '../live/hub.ts';
import { saveResult } from '../results/save.ts';
import { asJson, findRun, isFinished, typed, UNFINISHED, type Run } from './read.ts';

export type Outcome = { scenario: Scenario; result: SingleRunResult; progress: RunProgress[] } | { failure: string };

type Ending = { state: 'DONE' | 'FAILED' | 'CANCELLED' } & Partial<
  Pick<
    Run,
    | 'summary'
    | 'resultHash'
    | 'failure'
    | 'solverRelease'
    | 'solverFingerprint'
    | 'reusedFromId'
    | 'reusable'
    | 'progress'
  >
>;

const NO_POINT: StudyPoint = { index: 0, label: '', value: null };

/** Statuses that another try, with more luck or a faster machine, might better. */
const UNSETTLED: readonly StudyRow['status'][] = ['time_limit', 'not_converged', 'cycle', 'failed', 'skipped'];

function eventOf({ state, summary, failure, reusedFromId }: Ending): Pick<NewEvent, 'action' | 'summary'> {
  if (state === 'CANCELLED') return { action: 'RUN_CANCELLED', summary: 'Cancelled a run.' };
  if (state === 'FAILED') return { action: 'RUN_FAILED', summary: `A run failed. ${failure}` };
  const how = reusedFromId ? 'reused an identical run' : 'finished';
  return { action: 'RUN_FINISHED', summary: `A run ${how}, with status ${summary?.status}.` };
}

/** The points of a study have no events of their own: the study's last event seals them too. */
export async function endRun(write: AnyWrite, run: RunRow, ending: Ending, points: RunRow[] = []): Promise<Run> {
  const { id } = run;
  const [summary, progress] = [ending.summary, ending.progress].map((json) => (json ? asJson(json) : undefined));
  const data = { ...ending, summary, progress, finishedAt: new Date() };
  const row = await write.tx.run.update({ where: { id }, data });
  const { scenarioId, versionId, resultHash, solverRelease, reusedFromId } = row;
  if (row.studyId === null) {
    const details = { resultHash, solverRelease, reusedFromId };
    const after = Object.fromEntries([row, ...points].flatMap((ended) => Object.entries(sealRun(ended))));
    await record(write, { ...eventOf(ending), details, before: sealRun(run), after, scenarioId, versionId, runId: id });
  }
  return typed(row);
}

function rowOfPoint({ point, summary, failure }: Run): StudyRow {
  if (summary) return summary as StudyRow;
  if (failure !== null) return emptyStudyRow(point ?? NO_POINT, 'failed', failure);
  return emptyStudyRow(point ?? NO_POINT, 'skipped', 'The study was cancelled before this point.');
}

/** A cancelled study keeps the points that were done. */
async function endStudy(write: AnyWrite, study: RunRow, state: 'DONE' | 'CANCELLED'): Promise<Run> {
  const points = await write.tx.run.findMany({ where: { studyId: study.id } });
  const result = assembleStudy(typed(study).request as StudyRequest, points.map(typed).map(rowOfPoint));
  const releases = [...new Set(points.flatMap(({ solverRelease }) => solverRelease ?? []))].sort();
  const fingerprints = [...new Set(points.map(({ solverFingerprint }) => solverFingerprint))];
  const ending = {
    state,
    summary: { status: result.status },
    resultHash: await saveResult(write, result),
    solverRelease: releases.join(', ') || null,
    solverFingerprint: fingerprints.length === 1 ? fingerprints[0] : null,
    reusable: result.rows.every(({ status }) => !UNSETTLED.includes(status)),
  };
  return endRun(write, study, ending, points);
}

async function advanceStudy(write: AnyWrite, studyId: string): Promise<void> {
  const { tx } = write;
  const study = await tx.run.findUniqueOrThrow({ where: { id: studyId } });
  // Each point ends once, under the team's lock, so this count is exact.
  const last = typed(study).progress[0] as Extract<RunProgress, { kind: 'study' }>;
  const [done, total] = [last.done + 1, last.total];
  const seconds = (Date.now() - (study.startedAt ?? study.createdAt).getTime()) / 1000;
  await tx.run.updateMany({ where: { id: studyId }, data: { progress: [{ kind: 'study', done, total, seconds }] } });
  if (done === total) await endStudy(write, study, 'DONE');
  else await notify(tx, { topic: 'run', scenarioId: study.scenarioId, runId: studyId });
}

/** A run can be solved twice, if its worker was wrongly given up for dead. Only the first outcome counts. */
export async function finishRun(
  core: Core,
  { id, teamId, studyId, point }: Pick<Run, 'id' | 'teamId' | 'studyId' | 'point'>,
  outcome: Outcome,
): Promise<void> {
  const solver = { solverRelease: core.solverRelease ?? null, solverFingerprint: core.solverFingerprint ?? null };
  let ending: Ending;
  if ('failure' in outcome) ending = { state: 'FAILED', failure: outcome.failure };
  else {
    const { scenario, result, progress } = outcome;
    const row = studyRow(point ?? NO_POINT, scenario, result);
    // Lists read every run's summary, and only a study's table needs the bids, of which a day has thousands.
    const summary = studyId === null ? { ...row, bids: [] } : row;
    // A year's figures take seconds to save, so that is done before the team's lock is taken, and in no transaction.
    const resultHash = await saveResult({ core, tx: core.db, teamId }, result, scenario);
    const isCutShort = 'bidRanges' in result && result.bidRanges.some(({ unknown }) => unknown);
    const reusable = studyId === null && !UNSETTLED.includes(summary.status) && !isCutShort;
    ending = { state: 'DONE', summary, resultHash, reusable, progress };
  }
  await writeAsSystem(core, teamId, async (write) => {
    const run = await write.tx.run.findUniqueOrThrow({ where: { id } });
    if (isFinished(run)) return;
    await endRun(write, run, { ...ending, ...solver, ...(run.stopRequested && { reusable: false }) });
    if (run.studyId !== null) await advanceStudy(write, run.studyId);
  });
}

/** The worker hears of it through the event, and ends the run with what it has. */
async function requestStop(write: AnyWrite, run: RunRow): Promise<Run> {
  if (run.stopRequested) return typed(run);
  const { id: runId, scenarioId, versionId } = run;
  await record(write, {
    action: 'RUN_STOPPED',
    summary: 'Stopped a run, to keep its best so far.',
    scenarioId,
    versionId,
    runId,
  });
  return typed(await write.tx.run.update({ where: { id: runId }, data: { stopRequested: true } }));
}

/** A run that has ended is returned as it is. Only a search that has begun has a best so far to keep. */
export async function cancelRun(
  caller: Caller,
  { runId, keepBest }: { runId: string; keepBest?: boolean },
): Promise<Run> {
  const { teamId } = await required(findRun(caller, runId), 'run');
  return writeAs(caller, teamId, 'EDITOR', async (write) => {
    const run = await write.tx.run.findUniqueOrThrow({ where: { id: runId } });
    if (run.studyId !== null) throw new InputError('This run is one point of a study. Cancel the study.');
    if (isFinished(run)) return typed(run);
    if (keepBest && run.state === 'RUNNING' && RUN_KIND_TABLE[typed(run).kind].strategic)
      return requestStop(write, run);
    if (run.kind !== 'study') return endRun(write, run, { state: 'CANCELLED' });
    const data = { state: 'CANCELLED', finishedAt: new Date() } as const;
    await write.tx.run.updateMany({ where: { studyId: runId, state: UNFINISHED }, data });
    return endStudy(write, run, 'CANCELLED');
  });
}
