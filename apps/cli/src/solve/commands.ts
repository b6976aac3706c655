import {
  InputError,
  LEADER_METHODS,
  parseScenario,
  RUN_KIND_TABLE,
  type Bid,
  type LeaderRequest,
  type RunRequestInput,
  type RunResult,
  type Scenario,
} from '@stackelgrid/model';
import { loadScenario } from '../files/load.ts';
import { resolveBids } from './bids.ts';
import type { OutputFlags, SearchFlags } from './flags.ts';
import { ProgressLine } from './progress.ts';
import { checkOutput, report, reportComparison } from './report.ts';
import { SolverThread } from './solver-thread.ts';
import { studyRequest, type StudyFlags } from './study-request.ts';

function checkOwners(file: string, { firms }: Scenario): void {
  if (firms.length > 0) return;
  throw new InputError(
    `${file} has no firms. Give its generators owners with \`stackelgrid prepare\`, such as --firm A=G1,G2 or --share-among A,B.`,
  );
}

/** A program that reads JSON rarely wants a log beside it, but a person at a terminal does. */
const isQuiet = ({ quiet, json }: OutputFlags) => quiet || (json && !process.stderr.isTTY);

/** Solves `requests` one after another. The thread starts while the file is being read. */
async function solveFile(file: string, requests: RunRequestInput[], flags: OutputFlags & SearchFlags) {
  checkOutput(file, flags);
  const thread = new SolverThread({ quiet: isQuiet(flags) });
  try {
    const reading = await loadScenario(file);
    if (requests.some((request) => RUN_KIND_TABLE[('run' in request ? request.run : request).kind].strategic)) {
      checkOwners(file, reading.scenario);
    }
    const results: RunResult[] = [];
    for (const request of requests) results.push(await thread.solve(reading.scenario, request, flags.threads));
    return { ...reading, results };
  } finally {
    await thread.close();
  }
}

async function run(file: string, request: RunRequestInput, flags: OutputFlags & SearchFlags): Promise<void> {
  const { scenario, warnings, results } = await solveFile(file, [request], flags);
  await report(scenario, warnings, results[0], flags);
}

type ClearFlags = OutputFlags & { bid?: Bid[]; timeLimit?: number };

/** A clearing that is stopped has nothing to keep, so it needs no thread: Ctrl-C simply ends the process. */
export async function clear(file: string, { bid = [], timeLimit, ...flags }: ClearFlags): Promise<void> {
  checkOutput(file, flags);
  const reading = await loadScenario(file);
  const bids = resolveBids(reading.scenario.generators, bid);
  const { solveRun, withBids } = await import('@stackelgrid/solver');
  const scenario = bids.length > 0 ? parseScenario(withBids(reading.scenario, bids)) : reading.scenario;
  const line = new ProgressLine('clear');
  const onProgress = isQuiet(flags) ? undefined : line.show;
  const result = solveRun(scenario, { kind: 'clearing', timeLimit }, { onProgress });
  line.clear();
  await report(scenario, reading.warnings, result, flags);
}

type LeaderFlags = OutputFlags & SearchFlags & Pick<LeaderRequest, 'firm' | 'bids' | 'strategy'>;

function leaderRequest(flags: LeaderFlags): RunRequestInput {
  const { firm, method, bids, strategy, timeLimit, gap, starts, seed, curve } = flags;
  return { kind: 'leader', firm, method, bids, strategy, timeLimit, gap, starts, seed, curveGeneratorId: curve };
}

export function leader(file: string, flags: LeaderFlags): Promise<void> {
  return run(file, leaderRequest(flags), flags);
}

export function nash(file: string, flags: OutputFlags & SearchFlags & { firms?: string[] }): Promise<void> {
  const { firms, timeLimit, seed, curve } = flags;
  return run(file, { kind: 'nash', firms, timeLimit, seed, curveGeneratorId: curve }, flags);
}

export async function study(file: string, flags: OutputFlags & StudyFlags): Promise<void> {
  return run(file, await studyRequest(flags), flags);
}

export async function compare(file: string, flags: LeaderFlags): Promise<void> {
  const requests = LEADER_METHODS.map((method) => leaderRequest({ ...flags, method }));
  const { scenario, warnings, results } = await solveFile(file, requests, flags);
  await reportComparison(
    scenario,
    warnings,
    results.filter((result) => result.kind === 'leader'),
    flags,
  );
}
