export {
  applyChanges, changesBetween, describeProblem, diffScenarios, FORMAT, InputError, InvalidScenarioError, mergeScenarios, parseScenario, prepareMarket, validateScenario,
} from '@stackelgrid/model';
export type {
  Bid, Bus, Changes, ClearingResult, Conflict, Demand, ElementDiff, Firm, Generator, LeaderResult, Line, NashResult, Problem, RunProgress, RunRequestInput, RunResult, Scenario, SetupRequest, StudyResult,
} from '@stackelgrid/model';
