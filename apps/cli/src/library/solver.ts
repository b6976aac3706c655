import {
  InputError,
  parseScenario,
  type RunProgress,
  type RunRequestInput,
  type RunResult,
  type Scenario,
} from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import { searchHelpers } from '@stackelgrid/solver/threads';
import { MOST_THREADS } from '../threads.ts';

export interface SolveOptions {
  onProgress?: (progress: RunProgress) => void;
  /** Asked often. Once it returns true, the solve ends with the best that it has. */
  shouldStop?: () => boolean;
  /** How many threads a global search runs on. Default: 1. */
  threads?: number;
}

/**
 * Solves a clearing, a leader problem, a Nash game or a study, and blocks until done. Throws an `InputError` if the
 * scenario is not valid or the request does not fit it.
 */
export function solve<Kind extends RunResult['kind']>(
  scenario: Scenario,
  request: RunRequestInput & { kind: Kind },
  { onProgress, shouldStop, threads = 1 }: SolveOptions = {},
): Extract<RunResult, { kind: Kind }> {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError(`threads must be a whole number from 1 to ${MOST_THREADS}.`);
  }
  const hooks = { onProgress, shouldStop, helpers: searchHelpers(threads) };
  return solveRun(parseScenario(scenario), request, hooks) as Extract<RunResult, { kind: Kind }>;
}
