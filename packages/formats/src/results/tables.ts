import type {
  Bid,
  BidAnalysis,
  ClearedMarket,
  RunResult,
  SolvedLeader,
  SolvedNash,
  StudyResult,
} from '@stackelgrid/model';
import type { OutputCell, OutputTable } from '../tables/output.ts';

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
function table(name: string, records: readonly object[] = []): OutputTable[] {
  const figures = records.map((record) => figuresOf(record));
  const columns = [...new Set(figures.flatMap(Object.keys))];
  const rows = figures.map((record) => columns.map((column) => record[column] ?? null));
  return rows.length > 0 ? [{ name, rows: [columns, ...rows] }] : [];
}

const ELEMENT_LISTS = ['buses', 'generators', 'demands', 'lines', 'firms'] as const;

/** Each element's strategic figures, then what is known of its market power, then its competitive figures. */
function strategicElements(result: SolvedLeader | SolvedNash): OutputTable[] {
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

function bidTables({ bids, bidRanges, profitCurve }: BidAnalysis & { bids: Bid[] }): OutputTable[] {
  return [
    ...table(
      'bids',
      bids.map((bid, index) => ({ ...bid, ...bidRanges[index] })),
    ),
    ...table('curve', profitCurve?.points),
  ];
}

function roundTables({ rounds }: SolvedNash): OutputTable[] {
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

function studyTables({ rows }: StudyResult): OutputTable[] {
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

function detailTables(result: RunResult): OutputTable[] {
  if (result.kind === 'study') return studyTables(result);
  if ('buses' in result) return ELEMENT_LISTS.flatMap((list) => table(list, (result satisfies ClearedMarket)[list]));
  const starts =
    'convergence' in result
      ? table(
          'starts',
          result.convergence?.starts.map((start, index) => ({ start: index + 1, ...start })),
        )
      : [];
  if (!('clearing' in result)) return starts;
  return [...bidTables(result), ...strategicElements(result), ...('rounds' in result ? roundTables(result) : starts)];
}

/** A result as flat tables, the first of which is the summary. Columns have the names of the result's JSON. */
export function resultTables(result: RunResult): OutputTable[] {
  const summary = [...Object.entries(figuresOf(result)), ...result.warnings.map((warning) => ['warning', warning])];
  return [{ name: 'summary', rows: [['field', 'value'], ...summary] }, ...detailTables(result)];
}
