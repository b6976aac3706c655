import {
  assembleStudy,
  biddingFirms,
  emptyStudyRow,
  parseRunRequest,
  studyPointRequest,
  studyPoints,
  studyPointScenario,
  studyRow,
  type LeaderProgress,
  type LeaderRequest,
  type LeaderResult,
  type NashProgress,
  type NashRequest,
  type NashResult,
  type RunProgress,
  type RunRequestInput,
  type RunResult,
  type Scenario,
  type SingleRunRequest,
  type SingleRunResult,
  type StudyRequest,
  type StudyRow,
} from '@stackelgrid/model';
import { clearMarket, solveLeaderGlobally } from './core.ts';
import { Deadline, type Hooks } from './hooks.ts';
import { solveLeaderLocally } from './local/solve.ts';
import { findEquilibrium } from './nash/search.ts';
import { withAnalysis } from './power/analysis.ts';

function solveLeader(scenario: Scenario, request: LeaderRequest, hooks: Hooks<LeaderProgress>): LeaderResult {
  const { firm, method, timeLimit, gap } = request;
  const solution =
    method === 'global'
      ? solveLeaderGlobally(scenario, { firm, timeLimit, gap, ...hooks })
      : solveLeaderLocally(scenario, { ...request, method }, hooks);
  return 'reason' in solution ? solution : withAnalysis(scenario, [firm], solution, { ...request, ...hooks });
}

function solveNash(scenario: Scenario, request: NashRequest, hooks: Hooks<NashProgress>): NashResult {
  const firms = request.firms ?? biddingFirms(scenario);
  const solution = findEquilibrium(scenario, { ...request, firms }, hooks);
  return 'reason' in solution ? solution : withAnalysis(scenario, firms, solution, { ...request, ...hooks });
}

function solveSingle(scenario: Scenario, request: SingleRunRequest, hooks: Hooks<RunProgress>): SingleRunResult {
  const { onProgress } = hooks;
  const { kind } = request;
  const clock = new Deadline(Infinity);
  if (kind === 'clearing') return { kind, ...clearMarket(scenario) };
  if (kind === 'leader') {
    const result = solveLeader(scenario, request, { ...hooks, onProgress: (now) => onProgress?.({ kind, ...now }) });
    return { kind, ...result, seconds: clock.seconds };
  }
  const result = solveNash(scenario, request, { ...hooks, onProgress: (now) => onProgress?.({ kind, ...now }) });
  return { kind, ...result, seconds: clock.seconds };
}

function solveStudy(
  scenario: Scenario,
  study: StudyRequest,
  { onProgress, shouldStop, helpers }: Hooks<RunProgress>,
): RunResult {
  const clock = new Deadline(Infinity);
  const points = studyPoints(scenario, study);
  const rows = points.map((point): StudyRow => {
    if (shouldStop?.()) return emptyStudyRow(point, 'skipped', 'The study was stopped before this point.');
    onProgress?.({ kind: 'study', done: point.index, total: points.length, seconds: clock.seconds });
    try {
      const varied = studyPointScenario(scenario, study, point);
      return studyRow(point, varied, solveSingle(varied, studyPointRequest(study, point), { shouldStop, helpers }));
    } catch (error) {
      return emptyStudyRow(point, 'failed', error instanceof Error ? error.message : String(error));
    }
  });
  return { ...assembleStudy(study, rows), seconds: clock.seconds };
}

/** Solves any run of a valid scenario, on the calling thread. Throws an `InputError` if the request does not fit it. */
export function solveRun(scenario: Scenario, input: RunRequestInput, hooks: Hooks<RunProgress> = {}): RunResult {
  const request = parseRunRequest(scenario, input);
  return request.kind === 'study' ? solveStudy(scenario, request, hooks) : solveSingle(scenario, request, hooks);
}
