import {
  closestMatch,
  InputError,
  isInService,
  LEADER_METHODS,
  parseScenario,
  quote,
  type Bid,
  type RunRequestInput,
  type RunResult,
  type Scenario,
} from '@stackelgrid/model';
import { loadScenario } from '../files/load.ts';
import type { OutputFlags, SearchFlags } from './flags.ts';
import { checkOutput, report, reportComparison } from './report.ts';
import { SolverThread } from './solver-thread.ts';
import { studyRequest, type StudyFlags } from './study-request.ts';

function checkOwners(file: string, { firms }: Scenario): void {
  if (firms.length > 0) return;
  throw new InputError(
    `${file} has no firms. Give its generators owners with \`stackelgrid prepare\`, such as --firm A=G1,G2 or --share-among A,B.`,
  );
}

/** Solves `requests` one after another. The thread starts while the file is being read. */
async function solveFile(file: string, requests: RunRequestInput[], flags: OutputFlags & SearchFlags) {
  checkOutput(file, flags);
  // A program that reads JSON rarely wants a log beside it, but a person at a terminal does.
  const thread = new SolverThread({ quiet: flags.quiet || (flags.json && !process.stderr.isTTY) });
  try {
    const reading = await loadScenario(file);
    if (requests.some((request) => ('run' in request ? request.run : request).kind !== 'clearing')) {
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

function checkBids(scenario: Scenario, bids: Bid[]): void {
  const ids = scenario.generators.filter(isInService).map(({ id }) => id);
  const unknown = bids.find(({ generatorId }) => !ids.includes(generatorId))?.generatorId;
  if (unknown === undefined) return;
  const meant = closestMatch(unknown, ids);
  const remedy = meant ? `Did you mean ${quote(meant)}?` : 'Name one by its id.';
  throw new InputError(`--bid: there is no generator ${quote(unknown)} in service. ${remedy}`);
}

export async function clear(file: string, { bid = [], ...flags }: OutputFlags & { bid?: Bid[] }): Promise<void> {
  checkOutput(file, flags);
  const reading = await loadScenario(file);
  checkBids(reading.scenario, bid);
  // A clearing is over too soon to be worth a thread.
  const { solveRun, withBids } = await import('@stackelgrid/solver');
  const scenario = bid.length > 0 ? parseScenario(withBids(reading.scenario, bid)) : reading.scenario;
  await report(scenario, reading.warnings, solveRun(scenario, { kind: 'clearing' }), flags);
}

type LeaderFlags = OutputFlags & SearchFlags & { firm: string };

function leaderRequest({ firm, method, timeLimit, gap, starts, seed, curve }: LeaderFlags): RunRequestInput {
  return { kind: 'leader', firm, method, timeLimit, gap, starts, seed, curveGeneratorId: curve };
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
  reportComparison(
    scenario,
    warnings,
    results.filter((result) => result.kind === 'leader'),
    flags,
  );
}
