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
import { UNFINISHED } from './read.ts';

interface SolveTask {
  runId: string;
  scenario: Network;
  request: SingleRunRequest;
  onProgress(progress: RunProgress): void;
  /** Aborts when the run is cancelled or the worker stops. The promise must then settle, in any way. */
  signal: AbortSignal;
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

/** Aborts once the run has ended some other way: it was cancelled, or another worker finished it. */
function watchForEnd(core: Core, { id, studyId }: Claim): { signal: AbortSignal; stop(): void } {
  const ended = new AbortController();
  const check = () =>
    core.db.run.count({ where: { id, state: UNFINISHED } }).then((count) => count === 0 && ended.abort(), core.onError);
  const stop = core.hub.listen(({ topic, runId }) => {
    if (topic === 'missed' || (topic === 'audit' && runId === (studyId ?? id))) void check();
  });
  void check();
  return { signal: ended.signal, stop };
}

/** `null` if it was aborted: what a solver has by then is no answer to the request. */
async function attempt({ core, solve, stopping }: Solving, run: Claim): Promise<Outcome | null> {
  const end = watchForEnd(core, run);
  const signal = AbortSignal.any([end.signal, stopping]);
  const progress = trackProgress(core, run);
  let isSolving = false;
  try {
    const scenario = await scenarioOf(core, run);
    isSolving = true;
    signal.throwIfAborted();
    const result = await solve({ runId: run.id, scenario, request: run.request, onProgress: progress.report, signal });
    if (result.kind === 'study') throw new Error('A single run gave the result of a study.');
    return signal.aborted ? null : { scenario, result, progress: progress.samples() };
  } catch (error) {
    if (signal.aborted) return null;
    if (error instanceof InputError || error instanceof RunFailure) return { failure: error.message };
    if (!isSolving && isUnavailable(error)) throw error;
    core.onError(error);
    return { failure: 'The solver met a fault of its own. The operator can find it in the log.' };
  } finally {
    end.stop();
    progress.stop();
  }
}

/** Waits out a restart of the database, so that a long solve is not lost to it. */
async function patiently<T>(stopping: AbortSignal, work: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!isUnavailable(error) || stopping.aborted) throw error;
      await sleep(1000);
    }
  }
}

export async function runJob(solving: Solving, runId: string): Promise<void> {
  const { core, stopping } = solving;
  const run = await patiently(stopping, () => claim(core, runId));
  if (!run) return;
  const outcome = await patiently(stopping, () => attempt(solving, run));
  if (outcome) await patiently(stopping, () => finishRun(core, run, outcome));
  else if (stopping.aborted) await handBack(core, solving.boss, runId);
}
