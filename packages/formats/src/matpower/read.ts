import {
  describeProblem,
  FORMAT,
  InputError,
  InvalidScenarioError,
  quote,
  validateScenario,
  type Problem,
} from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { checkRowCount } from '../limits.ts';
import { Warnings } from '../warnings.ts';
import { CaseNetwork } from './network.ts';
import { CaseError } from './scanner.ts';
import { parseCase, type CaseFile } from './statements.ts';

/** With these a case adds its own constraints, costs or code to MATPOWER's optimal power flow. */
const EXTENSIONS = new Set(['A', 'N', 'H', 'Cw', 'fparm', 'z0', 'zl', 'zu', 'userfcn', 'user_constraints']);
/** Labels, and what a solved case keeps of its solution. */
const WITHOUT_EFFECT = new Set(['areas', 'gentype', 'genfuel', 'success', 'et', 'f', 'iterations']);
const LONGEST_DESCRIPTION = 20_000;

function checkFields(file: CaseFile, warnings: Warnings): void {
  if (file.version && file.version.value !== '2') {
    throw new CaseError(
      file.version.line,
      `the case is of version ${quote(file.version.value)}; only 2 is read. Convert it with MATPOWER's savecase.`,
    );
  }
  for (const table of ['bus', 'gen', 'branch'] as const) {
    if (!file.tables[table]) throw new InputError(`The file has no mpc.${table} table. Give a whole MATPOWER case.`);
  }
  if (!file.version) warnings.add('The case has no mpc.version and was read as version 2');
  for (const [field, line] of file.otherFields) {
    if (EXTENSIONS.has(field)) {
      throw new CaseError(line, `mpc.${field} adds constraints or costs that a scenario cannot hold. Remove it.`);
    }
    if (!WITHOUT_EFFECT.has(field)) warnings.add('Not read', `mpc.${field.slice(0, 63)} (line ${line})`);
  }
}

function baseMvaOf({ baseMva }: CaseFile): number {
  if (!baseMva) throw new InputError('The file has no mpc.baseMVA. Add it, for example: mpc.baseMVA = 100;');
  if (baseMva.value > 0 && Number.isFinite(baseMva.value)) return baseMva.value;
  throw new CaseError(baseMva.line, `mpc.baseMVA is ${baseMva.value}. Give a number above 0.`);
}

/** The comments at the top, without their marks and frames. */
function descriptionOf(header: string): string {
  const comments = header
    .slice(0, LONGEST_DESCRIPTION)
    .split('\n')
    .filter((line) => /^\s*%(?![{}])/.test(line))
    .map((line) =>
      line
        .trim()
        .replace(/^%+|(?<!%)%{2,}$/g, '')
        .trim(),
    )
    .filter((line) => !line.startsWith('MATPOWER Case Format'));
  return comments
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/\p{Surrogate}/gu, '')
    .trim();
}

/** Reads a MATPOWER case of version 2. `name` serves where the file has no function line. */
export function readMatpower(text: string, name: string): Reading {
  const file = parseCase(text);
  const warnings = new Warnings();
  checkFields(file, warnings);
  checkRowCount('buses', file.tables.bus?.length ?? 0);
  checkRowCount('lines', (file.tables.branch?.length ?? 0) + (file.tables.dcline?.length ?? 0));
  const baseMva = baseMvaOf(file);
  const { buses, lines, generators, demands, origins } = new CaseNetwork(file, baseMva, warnings);
  const lists = { firms: [], buses, lines, generators, demands };
  const description = descriptionOf(file.header);
  const settings = { name: file.functionName?.slice(0, 200) ?? name, ...(description && { description }), baseMva };
  const validation = validateScenario({ format: FORMAT, ...settings, ...lists });
  if (validation.ok) return { scenario: validation.scenario, warnings: warnings.list() };
  throw new InvalidScenarioError(validation.problems, (problem: Problem) => {
    const line = problem.list && problem.index !== undefined && origins.get(lists[problem.list][problem.index]);
    return `${line ? `line ${line}: ` : ''}${describeProblem(problem)}`;
  });
}
