import { InputError, studyPointScenario } from '@stackelgrid/model';
import type { RunProgress, RunResult, Scenario as Network, SingleRunRequest } from '@stackelgrid/model';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PgBoss } from 'pg-boss';
import type { Core } from '../core.ts';
import { RunFailure } from '../errors.ts';
import { isUnavailable } from '../outage.ts';
import { readContent } from '../versions/content.ts';
import { claim, handBack, type Claim } from './claim.ts';
import { finishRun, type Outcome } from './finish.ts';
import { trackProgress } from './progress.ts';
import { isFinished } from './read.ts';

interface SolveTask {
  runId: string;
  scenario: Network;
  request: SingleRunRequest;
  onProgress(progress: RunProgress): void;
  /** Aborts when the run is cancelled or given to another worker, or this one stops. The promise must then settle, in any way. */
  signal: AbortSignal;
  /** Aborts when someone asks for the best so far. The promise should then soon give that. */
  enough: AbortSignal;
}

/** The message of an `InputError` or a `RunFailure` is shown to the user; that of any other error is only logged. */
export type Solve = (task: SolveTask) => Promise<RunResult>;

interface Solving {
  core: Core;
  boss: PgBoss;
  solve: Solve;
  stopping: AbortSignal;
}

async function scenarioOf(core: Core, { teamId, contentHash, studyRequest, point }: Claim): Promise<Network> {
  const network = await readContent({ core, tx: core.db, teamId }, contentHash);
  return studyRequest && point ? studyPointScenario(network, studyRequest, point) : network;
}

/** `ended` aborts once the run has ended some other way: it was cancelled, or another worker finished it. */
function watchRun(core: Core, { id, studyId }: Claim): { ended: AbortSignal; enough: AbortSignal; stop(): void } {
  const [ended, enough] = [new AbortController(), new AbortController()];
  const check = () =>
    core.db.run.findUniqueOrThrow({ where: { id }, select: { state: true, stopRequested: true } }).then((run) => {
      if (isFinished(run)) ended.abort();
      else if (run.stopRequested) enough.abort();
    }, core.onError);
  const stop = core.hub.listen(({ topic, runId }) => {
    if (topic === 'missed' || (topic === 'audit' && runId === (studyId ?? id))) void check();
  });
  void check();
  return { ended: ended.signal, enough: enough.signal, stop };
}

/** `null` if it was aborted: what a solver has by then is no answer to the request. */
async function attempt({ core, solve, stopping }: Solving, run: Claim, lost: AbortSignal): Promise<Outcome | null> {
  const { ended, enough, stop } = watchRun(core, run);
  const signal = AbortSignal.any([ended, stopping, lost]);
  const progress = trackProgress(core, run);
  let isSolving = false;
  try {
    const scenario = await scenarioOf(core, run);
    isSolving = true;
    signal.throwIfAborted();
    const result = await solve({
      runId: run.id,
      scenario,
      request: run.request,
      onProgress: progress.report,
      signal,
      enough,
    });
    if (result.kind === 'study') throw new Error('A single run gave the result of a study.');
    return signal.aborted ? null : { scenario, result, progress: progress.samples() };
  } catch (error) {
    if (signal.aborted) return null;
    if (error instanceof InputError || error instanceof RunFailure) return { failure: error.message };
    if (!isSolving && isUnavailable(error)) throw error;
    core.onError(error);
    return { failure: 'The solver met a fault of its own. The operator can find it in the log.' };
  } finally {
    stop();
    progress.stop();
  }
}

/** A second apart: enough for a restart or a failover. */
const TRIES_IN_AN_OUTAGE = 900;
/** Any other fault may be a passing one too, such as a deadlock. */
const TRIES_OTHERWISE = 3;

/** Waits out a restart of the database, so that a long solve is not lost to it. */
async function patiently<T>(stopping: AbortSignal, work: () => Promise<T>): Promise<T> {
  let [outages, others] = [0, 0];
  for (;;) {
    try {
      return await work();
    } catch (error) {
      const isOutage = isUnavailable(error);
      if (stopping.aborted || (isOutage ? ++outages === TRIES_IN_AN_OUTAGE : ++others === TRIES_OTHERWISE)) throw error;
      if (isOutage) await sleep(1000);
    }
  }
}

/** A result that cannot be saved ends its run, as solving it again would come to the same. */
async function finish({ core, stopping }: Solving, run: Claim, outcome: Outcome): Promise<void> {
  try {
    await patiently(stopping, () => finishRun(core, run, outcome));
  } catch (error) {
    if (stopping.aborted || 'failure' in outcome) throw error;
    core.onError(error);
    const failure =
      'The run was solved, but its result could not be saved. The operator can find the cause in the log.';
    await finishRun(core, run, { failure });
  }
}

/** `lost` aborts when the queue has given this worker up and passed the job on. */
export async function runJob(solving: Solving, runId: string, lost: AbortSignal): Promise<void> {
  const { core, stopping } = solving;
  const run = await patiently(stopping, () => claim(core, runId));
  if (!run) return;
  const outcome = await patiently(stopping, () => attempt(solving, run, lost));
  if (outcome) await finish(solving, run, outcome);
  else if (stopping.aborted) await handBack(core, solving.boss, runId);
}
