import { consumption } from '@stackelgrid/model';
import type {
  Bid,
  BidAnalysis,
  ClearedMarket,
  GainExplanation,
  PeriodGain,
  RunResult,
  SolvedLeader,
  SolvedNash,
  StudyResult,
} from '@stackelgrid/model';
import type { OutputCell } from '../tables/output.ts';
import { timelineTables } from './timelines.ts';

/** A year's tables are large, so each is built only when it is written. */
export interface ResultTable {
  name: string;
  /** Without the header. */
  size: { rows: number; columns: number };
  /** The columns that tell its rows apart. */
  keyColumns: number[];
  /** The header first. */
  rows: () => OutputCell[][];
}

type Periods = readonly { id: string }[] | undefined;

const KEYS = ['id', 'generatorId', 'storageId', 'period', 'index', 'round', 'firm', 'start'];

type Figures = Record<string, OutputCell>;

function isCell(value: unknown): value is OutputCell {
  return value === null || ['string', 'number', 'boolean'].includes(typeof value);
}

/** An object's plain values under their names in the result's JSON; those of inner objects under dotted names. */
function figuresOf(object: object, prefix = ''): Figures {
  const figures: Figures = {};
  for (const [key, value] of Object.entries(object) as [string, unknown][]) {
    if (isCell(value)) figures[prefix + key] = typeof value === 'number' && !Number.isFinite(value) ? null : value;
    else if (value && !Array.isArray(value)) Object.assign(figures, figuresOf(value, `${prefix}${key}.`));
  }
  return figures;
}

/** No table if there is no record. */
function table(name: string, records: readonly object[] = [], keys = KEYS): ResultTable[] {
  const figures = records.map((record) => figuresOf(record));
  const columns = [...new Set(figures.flatMap(Object.keys))];
  const rows = () => [columns, ...figures.map((record) => columns.map((column) => record[column] ?? null))];
  const keyColumns = columns.flatMap((column, index) => (keys.includes(column) ? index : []));
  return records.length > 0
    ? [{ name, size: { rows: records.length, columns: columns.length }, keyColumns, rows }]
    : [];
}

const ELEMENT_LISTS = ['buses', 'generators', 'demands', 'lines', 'firms'] as const;
const FURTHER_LISTS = ['storage', 'plants', 'zones', 'interfaces', 'contracts'] as const;

/** What follows a clearing's usual tables. A result of release 0.1.0 has none of it. */
function furtherTables(clearing: ClearedMarket, periods: Periods, competitive?: ClearedMarket): ResultTable[] {
  const elements = FURTHER_LISTS.flatMap((list) => {
    if (list === 'plants' && clearing.plants?.length === clearing.generators.length) return [];
    const records = clearing[list]?.map((element, index) => ({
      ...element,
      competitive: competitive && { ...competitive[list][index], id: undefined },
    }));
    return table(list, records);
  });
  const before = timelineTables(competitive?.timelines, periods).filter(({ name }) => name === 'buses-price');
  return [
    ...elements,
    ...table('constraints', clearing.constraints, ['kind', 'id', 'outage', 'period', 'outcome']),
    ...table('price-traces', clearing.priceTraces, ['bus', 'period', 'outcome']),
    ...timelineTables(clearing.timelines, periods),
    ...before.map((prices) => ({ ...prices, name: `competitive-${prices.name}` })),
  ];
}

/** Each element's strategic figures, then what is known of its market power, then its competitive figures. */
function strategicElements(result: SolvedLeader | SolvedNash): ResultTable[] {
  const { clearing, competitive, marketPower } = result;
  const congested = new Set(marketPower.newlyCongestedLines);
  const regrets = new Map('rounds' in result ? result.firms.map(({ id, regret }) => [id, { regret }]) : []);
  return ELEMENT_LISTS.flatMap((list) => {
    const records = clearing[list].map((element, index) => {
      const { id, ...before } = competitive[list][index];
      const power =
        list === 'lines' ? { newlyCongested: congested.has(id) } : list !== 'demands' && marketPower[list][index];
      return { ...element, ...power, ...(list === 'firms' && regrets.get(id)), competitive: before };
    });
    return table(list, records);
  });
}

function bidTables({
  bids,
  storageBids,
  bidRanges,
  profitCurve,
}: BidAnalysis & { bids: Bid[]; storageBids?: object[] }): ResultTable[] {
  const ranges = bidRanges.length === bids.length ? bidRanges : [];
  const known = (range: BidAnalysis['bidRanges'][number] | undefined) =>
    range?.unknown ? { low: null, high: null } : range;
  return [
    ...table(
      'bids',
      bids.map((bid, index) => ({ ...bid, ...known(ranges[index]) })),
    ),
    ...table('storage-bids', storageBids),
    ...table('curve', profitCurve?.points),
  ];
}

function gainTables({ periods, outcomes }: GainExplanation): ResultTable[] {
  const nameOf = ({ kind, id, outage }: PeriodGain['limits'][number]) =>
    `${kind} ${id}${outage === null ? '' : ` without ${outage}`}`;
  const rows = periods.map((period) => ({ ...period, limits: period.limits.map(nameOf).join('; ') || null }));
  return [...table('gain-by-period', rows), ...table('profit-by-outcome', outcomes, ['outcome'])];
}

function roundTables({ rounds }: SolvedNash): ResultTable[] {
  return [
    ...table(
      'rounds',
      rounds.flatMap(({ firms, ...round }) => firms.map(({ id, ...firm }) => ({ ...round, firm: id, ...firm }))),
    ),
    ...table(
      'round-bids',
      rounds.flatMap(({ round, bids }) => bids.map((bid) => ({ round, ...bid }))),
    ),
  ];
}

function studyTables({ rows }: StudyResult): ResultTable[] {
  return [
    ...table(
      'points',
      rows.map((row) => ({ ...row, warnings: row.warnings.join(' ') || null })),
    ),
    ...table(
      'bids',
      rows.flatMap(({ index, label, bids }) => bids.map((bid) => ({ index, label, ...bid }))),
    ),
    ...table(
      'firms',
      rows.flatMap(({ index, label, firms }) => firms.map((firm) => ({ index, label, ...firm }))),
    ),
  ];
}

function detailTables(result: RunResult, periods: Periods): ResultTable[] {
  if (result.kind === 'study') return studyTables(result);
  if ('buses' in result)
    return [...ELEMENT_LISTS.flatMap((list) => table(list, result[list])), ...furtherTables(result, periods)];
  const starts =
    'convergence' in result
      ? table(
          'starts',
          result.convergence?.starts.map((start, index) => ({ start: index + 1, ...start })),
        )
      : [];
  if (!('clearing' in result)) return starts;
  const search = 'rounds' in result ? roundTables(result) : starts;
  return [
    ...bidTables(result),
    ...strategicElements(result),
    ...search,
    ...('explanation' in result && result.explanation ? gainTables(result.explanation) : []),
    ...furtherTables(result.clearing, periods, result.competitive),
  ];
}

/** What consumers pay in each clearing of the result. It has a meaning also where their surplus has none. */
function payments(result: object, prefix = ''): [string, number][] {
  if ('congestionRent' in result && 'demands' in result)
    return [[`${prefix}consumerPayment`, consumption(result as ClearedMarket).consumerPayment]];
  const parts = Object.entries(result) as [string, unknown][];
  return prefix
    ? []
    : parts.flatMap(([key, part]) => (part && typeof part === 'object' ? payments(part, `${key}.`) : []));
}

/** A result as flat tables, the first of which is the summary. Columns have the names of the result's JSON. */
export function resultTables(result: RunResult, periods?: Periods): ResultTable[] {
  const summary = [
    ...Object.entries(figuresOf(result)),
    ...payments(result),
    ...result.warnings.map((warning) => ['warning', warning]),
  ];
  return [
    ...table(
      'summary',
      summary.map(([field, value]) => ({ field, value })),
    ),
    ...detailTables(result, periods),
  ];
}
