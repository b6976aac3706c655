import {
  assembleStudy,
  biddingFirms,
  emptyStudyRow,
  featuresOf,
  missingCostWarning,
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
  type SingleRunKind,
  type SingleRunRequest,
  type SingleRunResult,
  type StudyRequest,
  type StudyRow,
} from '@stackelgrid/model';
import { clearMarket, solveLeaderGlobally } from './core.ts';
import { Deadline, type Hooks } from './hooks.ts';
import { solveLinkedLeader } from './linked/solve.ts';
import { solveLeaderLocally } from './local/solve.ts';
import { findEquilibrium } from './nash/search.ts';
import { withAnalysis } from './power/analysis.ts';

function solveLeader(scenario: Scenario, request: LeaderRequest, hooks: Hooks<LeaderProgress>): LeaderResult {
  const { firm, method, timeLimit, gap } = request;
  if (featuresOf(scenario).length > 0 || (request.strategy ?? 'bids') !== 'bids') {
    return solveLinkedLeader(scenario, { ...request, ...hooks });
  }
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

type OfKind<Union, Kind> = Extract<Union, { kind: Kind }>;
type WithoutKind<Union> = Union extends unknown ? Omit<Union, 'kind'> : never;

const SOLVERS: {
  [Kind in SingleRunKind]: (
    scenario: Scenario,
    request: OfKind<SingleRunRequest, Kind>,
    hooks: Hooks<WithoutKind<OfKind<RunProgress, Kind>>>,
  ) => WithoutKind<OfKind<SingleRunResult, Kind>>;
} = {
  clearing: (scenario, { timeLimit }, hooks) => clearMarket(scenario, { timeLimit, ...hooks }),
  leader: solveLeader,
  nash: solveNash,
};

function solveSingle<Kind extends SingleRunKind>(
  scenario: Scenario,
  request: OfKind<SingleRunRequest, Kind> & { kind: Kind },
  hooks: Hooks<RunProgress>,
): SingleRunResult {
  const kind: Kind = request.kind;
  const clock = new Deadline(Infinity);
  const onProgress = (now: object) => hooks.onProgress?.({ kind, ...now } as RunProgress);
  const result = SOLVERS[kind](scenario, request, { ...hooks, onProgress });
  const warnings = [...new Set([missingCostWarning(scenario) ?? [], result.warnings].flat())];
  return { kind, ...result, warnings, seconds: clock.seconds } as SingleRunResult;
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
