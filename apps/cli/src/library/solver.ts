import { parseScenario, type RunProgress, type RunRequestInput, type RunResult, type Scenario } from '@stackelgrid/model';
import { solveRun, type Hooks } from '@stackelgrid/solver';

export type SolveHooks = Hooks<RunProgress>;

/**
 * Solves a clearing, a leader problem, a Nash game or a study, on the calling thread. Throws an `InputError` if the
 * scenario is not valid or the request does not fit it.
 */
export function solve<Kind extends RunResult['kind']>(
  scenario: Scenario,
  request: RunRequestInput & { kind: Kind },
  hooks?: SolveHooks,
): Extract<RunResult, { kind: Kind }> {
  return solveRun(parseScenario(scenario), request, hooks) as Extract<RunResult, { kind: Kind }>;
}
