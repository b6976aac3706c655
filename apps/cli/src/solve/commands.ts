import {
  closestMatch,
  InputError,
  isInService,
  LEADER_METHODS,
  parseScenario,
  quote,
  type Bid,
  type LeaderResult,
  type RunRequestInput,
  type RunResult,
  type Scenario,
} from '@stackelgrid/model';
import { solveRun, withBids } from '@stackelgrid/solver';
import { loadScenario } from '../files/load.ts';
import { clearingText } from './clearing-text.ts';
import { compareText } from './compare-text.ts';
import type { OutputFlags, SearchFlags } from './flags.ts';
import { leaderText } from './leader-text.ts';
import { nashText } from './nash-text.ts';
import { ProgressLine } from './progress.ts';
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
  if (!flags.json) for (const warning of new Set(warnings)) console.error(`Warning: ${printable(warning)}`);
}

function solve(scenario: Scenario, request: RunRequestInput, label: string, { json, quiet }: OutputFlags): RunResult {
  const progress = new ProgressLine(label);
  // A program that reads JSON rarely wants a log beside it, but a person at a terminal does.
  const silent = quiet || (json && !process.stderr.isTTY);
  try {
    return solveRun(scenario, request, silent ? {} : { onProgress: progress.show });
  } finally {
    progress.clear();
  }
}

function finish(scenario: Scenario, readingWarnings: string[], solved: RunResult, flags: OutputFlags): void {
  const result = { ...solved, warnings: [...readingWarnings, ...solved.warnings] };
  print(result, () => textOf(scenario, result, flags.all), warningsOf(result), flags);
  if (result.kind === 'study' ? result.rows.every(hasNoOptimum) : hasNoOptimum(result))
    process.exitCode = EXIT_NO_OPTIMUM;
}

async function run(file: string, request: RunRequestInput, label: string, flags: OutputFlags): Promise<void> {
  const { scenario, warnings } = await loadScenario(file);
  finish(scenario, warnings, solve(scenario, request, label, flags), flags);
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
  const reading = await loadScenario(file);
  checkBids(reading.scenario, bid);
  const scenario = bid.length > 0 ? parseScenario(withBids(reading.scenario, bid)) : reading.scenario;
  finish(scenario, reading.warnings, solveRun(scenario, { kind: 'clearing' }), flags);
}

type LeaderFlags = OutputFlags & SearchFlags & { firm: string };

function leaderRequest({ firm, method, timeLimit, gap, starts, seed, curve }: LeaderFlags): RunRequestInput {
  return { kind: 'leader', firm, method, timeLimit, gap, starts, seed, curveGeneratorId: curve };
}

export function leader(file: string, flags: LeaderFlags): Promise<void> {
  return run(file, leaderRequest(flags), flags.method ?? 'global', flags);
}

export function nash(file: string, flags: OutputFlags & SearchFlags & { firms?: string[] }): Promise<void> {
  const { firms, timeLimit, seed, curve } = flags;
  return run(file, { kind: 'nash', firms, timeLimit, seed, curveGeneratorId: curve }, 'nash', flags);
}

export async function study(file: string, flags: OutputFlags & StudyFlags): Promise<void> {
  return run(file, await studyRequest(flags), 'study', flags);
}

export async function compare(file: string, flags: LeaderFlags): Promise<void> {
  const { scenario, warnings: readingWarnings } = await loadScenario(file);
  const results = LEADER_METHODS.map(
    (method) => solve(scenario, leaderRequest({ ...flags, method }), method, flags) as RunResult & LeaderResult,
  );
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
