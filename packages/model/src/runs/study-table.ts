import type { Scenario } from '../scenario.ts';
import { consumption } from './consumption.ts';
import { RUN_KIND_TABLE } from './kinds.ts';
import { priceRange } from './live-buses.ts';
import type { StudyRequest } from './request.ts';
import type { SingleRunResult, StudyPoint, StudyResult, StudyRow, StudyTotals } from './result.ts';

/** The row of a point that has no figures. */
export function emptyStudyRow(point: StudyPoint, status: StudyRow['status'], reason: string): StudyRow {
  return {
    index: point.index,
    label: point.label,
    value: point.value,
    status,
    reason,
    profit: null,
    bound: null,
    meanPrice: null,
    lowestPrice: null,
    highestPrice: null,
    demand: null,
    shed: null,
    cost: null,
    consumerPayment: null,
    congestionRent: null,
    welfare: null,
    welfareLoss: null,
    bids: [],
    firms: [],
    warnings: [],
    seconds: 0,
  };
}

export function studyRow(point: StudyPoint, scenario: Scenario, result: SingleRunResult): StudyRow {
  const { status, warnings, seconds } = result;
  const blank = { ...emptyStudyRow(point, status, ''), warnings, seconds };
  if ('reason' in result) return { ...blank, reason: result.reason };
  const clearing = result.kind === 'clearing' ? result : result.clearing;
  const row = {
    ...blank,
    ...consumption(clearing),
    ...priceRange(scenario, clearing),
    reason: null,
    cost: clearing.cost,
    congestionRent: clearing.congestionRent,
    welfare: clearing.welfare,
    firms: clearing.firms,
  };
  if (result.kind === 'clearing') return row;
  const strategic = { ...row, bids: result.bids, welfareLoss: result.marketPower.welfareLoss };
  if (result.kind === 'leader') return { ...strategic, profit: result.profit, bound: result.bound };
  return { ...strategic, profit: result.firms.reduce((total, { profit }) => total + profit, 0) };
}

function totalsOf(rows: StudyRow[], strategic: boolean): StudyTotals {
  const sum = (field: keyof StudyTotals) => rows.reduce((total, row) => total + (row[field] ?? 0), 0);
  return {
    demand: sum('demand'),
    shed: sum('shed'),
    cost: sum('cost'),
    consumerPayment: sum('consumerPayment'),
    welfare: sum('welfare'),
    profit: strategic ? sum('profit') : null,
    welfareLoss: strategic ? sum('welfareLoss') : null,
  };
}

const UNPROVEN: readonly StudyRow['status'][] = ['time_limit', 'cycle', 'tie_dependent'];

/** One table from the rows of all of a study's points, in any order. `seconds` is the sum of theirs. */
export function assembleStudy(study: StudyRequest, unordered: readonly StudyRow[]): { kind: 'study' } & StudyResult {
  const rows = unordered.toSorted((a, b) => a.index - b.index);
  const empty = rows.filter(({ reason }) => reason !== null).length;
  const unproven = rows.filter(({ status, reason }) => reason === null && UNPROVEN.includes(status)).length;
  const warnings: string[] = [];
  if (empty > 0) warnings.push(`No figures for ${empty} of ${rows.length} points; each such row gives its reason.`);
  if (unproven > 0) warnings.push(`No proof for ${unproven} of ${rows.length} points; see each row's status.`);
  return {
    kind: 'study',
    status: empty === 0 ? 'complete' : 'partial',
    runKind: study.run.kind,
    parameter: study.parameter,
    elementId: study.elementId ?? null,
    rows,
    totals:
      study.parameter === 'loadProfile' && empty === 0
        ? totalsOf(rows, RUN_KIND_TABLE[study.run.kind].strategic)
        : null,
    warnings,
    seconds: rows.reduce((total, { seconds }) => total + seconds, 0),
  };
}
