import { InputError, type LeaderResult, type RunResult, type Scenario } from '@stackelgrid/model';
import { printWarnings } from '../files/disk.ts';
import { checkResultPath, saveResult } from '../files/save.ts';
import { clearingText } from './clearing-text.ts';
import { compareText } from './compare-text.ts';
import type { OutputFlags } from './flags.ts';
import { jsonChunks } from './json.ts';
import { leaderText } from './leader-text.ts';
import { nashText } from './nash-text.ts';
import { studyText } from './study-text.ts';
import { printable } from './text.ts';

const EXIT_NO_OPTIMUM = 3;

const hasNoOptimum = ({ status }: { status: string }) => status === 'infeasible' || status === 'unbounded';

const NO_FIGURES = {
  infeasible: 'Infeasible',
  unbounded: 'Unbounded',
  not_converged: 'Not converged',
  time_limit: 'Not cleared',
};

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
      return studyText(scenario, result);
  }
}

/** All that a person should be warned of, which includes what the clearing at the bids warns of. */
function warningsOf(result: RunResult): string[] {
  if ('clearing' in result) return [...result.warnings, ...result.clearing.warnings];
  return result.warnings;
}

async function print(result: { warnings: string[] }, text: () => string, warnings: string[], flags: OutputFlags) {
  for (const chunk of flags.json ? jsonChunks(result) : [`${text()}\n`]) {
    // Waiting keeps a slow reader from piling the text up in memory. The stream's own handler reports a failure.
    const failure = await new Promise((written) => process.stdout.write(chunk, written));
    if (failure) break;
  }
  if (!flags.json) printWarnings([...new Set(warnings)].map(printable));
}

export function checkOutput(file: string, { out, table, valuesFile }: OutputFlags & { valuesFile?: string }): void {
  if (out !== undefined) checkResultPath(out, table, [file, valuesFile ?? file]);
  else if (table !== undefined)
    throw new InputError('--table picks what --out writes. Add --out, such as --out buses.csv.');
}

/** Prints and saves a result, and sets the exit code. */
export async function report(scenario: Scenario, readingWarnings: string[], solved: RunResult, flags: OutputFlags) {
  const result = { ...solved, warnings: [...readingWarnings, ...solved.warnings] };
  // Printing comes first, so that a file that cannot be written does not lose a long run.
  await print(result, () => textOf(scenario, result, flags.all), warningsOf(result), flags);
  if (flags.out !== undefined) await saveResult(result, flags.out, flags.table, scenario.periods);
  const outcomes = result.kind === 'study' ? result.rows : [result];
  if (outcomes.every(hasNoOptimum)) process.exitCode = EXIT_NO_OPTIMUM;
}

/** `results` has one for each method, the global one first. */
export async function reportComparison(
  scenario: Scenario,
  readingWarnings: string[],
  results: LeaderResult[],
  flags: OutputFlags,
) {
  const [global] = results;
  const warnings = [
    ...readingWarnings,
    ...results.flatMap(({ method, warnings }) => warnings.map((text) => `${method}: ${text}`)),
  ];
  const seconds = results.reduce((sum, result) => sum + result.seconds, 0);
  const comparison = { kind: 'comparison', status: global.status, firm: global.firm, results, warnings, seconds };
  const text = () =>
    hasNoOptimum(global) ? textOf(scenario, { kind: 'leader', ...global }) : compareText(scenario, results, flags.all);
  await print(comparison, text, warnings, flags);
  if (hasNoOptimum(global)) process.exitCode = EXIT_NO_OPTIMUM;
}
