import { InputError, missingCostWarning, quote } from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { CaseError, checkImport, Omissions } from '../importing.ts';
import { checkRowCount } from '../limits.ts';
import { Warnings } from '../warnings.ts';
import { caseInterfaces } from './interfaces.ts';
import { widthOf } from './matrices.ts';
import { CaseNetwork } from './network.ts';
import { parseCase, type CaseFile } from './statements.ts';

/** With these a case adds its own constraints, costs or code to MATPOWER's optimal power flow. */
const EXTENSIONS = new Set(['A', 'N', 'H', 'Cw', 'fparm', 'z0', 'zl', 'zu', 'userfcn', 'user_constraints']);
/** Labels, and what a solved case keeps of its solution. */
const WITHOUT_EFFECT = new Set(['areas', 'gentype', 'success', 'et', 'f', 'iterations']);
/** What leaving out a field of MATPOWER's or PowerModels.jl's extensions does. */
const EFFECTS = new Map([
  ['reserves', 'No capacity is held back for reserves, so cost and prices may be too low.'],
  ['softlims', 'Every limit is firm, so the cost may be too high, or the market infeasible.'],
  ['storage', "The market has no storage, so the cost may be too high. Add it to the scenario's storage."],
  ['ne_branch', 'The candidate lines are not built.'],
]);
const UNKNOWN_EFFECT = "MATPOWER's DC optimal power flow does not use them either.";
const LONGEST_DESCRIPTION = 20_000;
const VERSION_1_BRANCH_COLUMNS = 11;

function checkFields(file: CaseFile, omissions: Omissions): void {
  if (file.version && !['1', '2'].includes(file.version.value)) {
    throw new CaseError(
      file.version.line,
      `the case is of version ${quote(file.version.value)}; only 1 and 2 are read. Convert it with MATPOWER's savecase.`,
    );
  }
  for (const table of ['bus', 'gen', 'branch'] as const) {
    if (!file.tables[table]) throw new InputError(`The file has no mpc.${table} table. Give a whole MATPOWER case.`);
  }
  for (const [field, line] of file.otherFields) {
    if (EXTENSIONS.has(field)) {
      throw new CaseError(line, `mpc.${field} adds constraints or costs that a scenario cannot hold. Remove it.`);
    }
    if (field === 'bus3p') {
      throw new CaseError(
        line,
        'mpc.bus3p is a three-phase network, which a scenario cannot hold. Give a balanced case.',
      );
    }
    if (WITHOUT_EFFECT.has(field)) continue;
    const effect = EFFECTS.get(field);
    const place = `mpc.${field.slice(0, 63)} on line ${line}`;
    omissions.add(effect ? `mpc.${field}` : 'further fields', effect ?? UNKNOWN_EFFECT, place);
  }
}

/** Version 1 has no angle limits, and keeps a solution's flows in their columns. */
function settleVersion({ version, tables }: CaseFile, warnings: Warnings): void {
  const { gen = [], branch = [] } = tables;
  const isSolvedFirst = widthOf(gen) < 21 && [15, 17].includes(widthOf(branch));
  const value = version?.value ?? (isSolvedFirst ? '1' : '2');
  if (!version) warnings.add(`The case has no mpc.version and was read as version ${value}`);
  if (value !== '1') return;
  tables.branch = branch.map(({ line, values }) => ({ line, values: values.slice(0, VERSION_1_BRANCH_COLUMNS) }));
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

/** Reads a MATPOWER case. `name` serves where the file has no function line. */
export function readMatpower(text: string, name: string): Reading {
  const file = parseCase(text);
  const warnings = new Warnings();
  const omissions = new Omissions();
  checkFields(file, omissions);
  settleVersion(file, warnings);
  checkRowCount('buses', file.tables.bus?.length ?? 0);
  checkRowCount('lines', (file.tables.branch?.length ?? 0) + (file.tables.dcline?.length ?? 0));
  const baseMva = baseMvaOf(file);
  const { buses, lines, generators, demands, origins } = new CaseNetwork(file, baseMva, warnings);
  const interfaces = caseInterfaces(file, lines, origins, warnings);
  const lists = { firms: [], buses, lines, generators, demands, ...(interfaces.length > 0 && { interfaces }) };
  const description = descriptionOf(file.header);
  const settings = { name: file.functionName?.slice(0, 200) ?? name, ...(description && { description }), baseMva };
  const scenario = checkImport({ ...settings, ...lists }, (element) => `line ${origins.get(element)}`);
  return { scenario, warnings: [missingCostWarning(scenario) ?? [], omissions.list(), warnings.list()].flat() };
}
