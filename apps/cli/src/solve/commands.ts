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
import { printWarnings } from '../files/disk.ts';
import { loadScenario } from '../files/load.ts';
import { checkResultPath, saveResult } from '../files/save.ts';
import { clearingText } from './clearing-text.ts';
import { compareText } from './compare-text.ts';
import type { OutputFlags, SearchFlags } from './flags.ts';
import { leaderText } from './leader-text.ts';
import { nashText } from './nash-text.ts';
import { SolverThread } from './solver-thread.ts';
import { studyRequest, type StudyFlags } from './study-request.ts';
import { studyText } from './study-text.ts';
import { printable } from './text.ts';

const EXIT_NO_OPTIMUM = 3;

const hasNoOptimum = ({ status }: { status: string }) => status === 'infeasible' || status === 'unbounded';

const NO_FIGURES = { infeasible: 'Infeasible', unbounded: 'Unbounded', not_converged: 'Not converged' };

function textOf(scenario: Scenario, result: RunResult, all?: boolean): string {
  if ('reason' in result) return `${NO_FIGURES[result.status]}: ${printable(result.reason)}`;
  switch (result.kind) {
    case 'clearing':
      return clearingText(scenario, result, all);
    case 'leader':
      return leaderText(scenario, result, all);
    case 'nash':
      return nashText(scenario, result, all);
    case 'study':
      return studyText(result);
  }
}

/** All that a person should be warned of, which includes what the clearing at the bids warns of. */
function warningsOf(result: RunResult): string[] {
  if ('clearing' in result) return [...result.warnings, ...result.clearing.warnings];
  return result.warnings;
}

function print(result: { warnings: string[] }, text: () => string, warnings: string[], flags: OutputFlags): void {
  process.stdout.write(`${flags.json ? JSON.stringify(result, null, 2) : text()}\n`);
  if (!flags.json) printWarnings([...new Set(warnings)].map(printable));
}

function checkOutput(file: string, { out, table, valuesFile }: OutputFlags & { valuesFile?: string }): void {
  if (out !== undefined) checkResultPath(out, table, [file, valuesFile ?? file]);
  else if (table !== undefined)
    throw new InputError('--table picks what --out writes. Add --out, such as --out buses.csv.');
}

function checkOwners(file: string, { firms }: Scenario): void {
  if (firms.length > 0) return;
  throw new InputError(
    `${file} has no firms. Give its generators owners with \`stackelgrid prepare\`, such as --firm A=G1,G2 or --share-among A,B.`,
  );
}

async function finish(scenario: Scenario, readingWarnings: string[], solved: RunResult, flags: OutputFlags) {
  const result = { ...solved, warnings: [...readingWarnings, ...solved.warnings] };
  // Printing comes first, so that a file that cannot be written does not lose a long run.
  print(result, () => textOf(scenario, result, flags.all), warningsOf(result), flags);
  if (flags.out !== undefined) await saveResult(result, flags.out, flags.table);
  const outcomes = result.kind === 'study' ? result.rows : [result];
  if (outcomes.every(hasNoOptimum)) process.exitCode = EXIT_NO_OPTIMUM;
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
  await finish(scenario, warnings, results[0], flags);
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
  await finish(scenario, reading.warnings, solveRun(scenario, { kind: 'clearing' }), flags);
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
  const { scenario, warnings: readingWarnings, results: solved } = await solveFile(file, requests, flags);
  const results = solved.filter((result) => result.kind === 'leader');
  const [global] = results;
  const warnings = [
    ...readingWarnings,
    ...results.flatMap(({ method, warnings }) => warnings.map((text) => `${method}: ${text}`)),
  ];
  const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
  const comparison = { kind: 'comparison', status: global.status, firm: flags.firm, results, warnings, seconds };
  const text = () => (hasNoOptimum(global) ? textOf(scenario, global) : compareText(scenario, results, flags.all));
  print(comparison, text, warnings, flags);
  if (hasNoOptimum(global)) process.exitCode = EXIT_NO_OPTIMUM;
}
