import { horizonOf, type ClearedMarket, type Scenario } from '@stackelgrid/model';
import { bindingLimits } from './binding-limits.ts';
import { accounts, assetTables, busTable, limitColumns, pricesText, traceText } from './clearing-tables.ts';
import { courseOf, joinSpans, meanPriceOf, type Span } from './course.ts';
import { counted, figure, lines, LONGEST_TABLE, longTable, paragraphs, table, type Column } from './text.ts';

type Row = Span & { label: string };

/** Lengths, in hours, of the stretches that stand in for the periods of a long horizon. */
const STRETCHES = [1, 2, 3, 6, 12, 24, 48, 168, 336, 672];
const MOST_STRETCHES = 31;
const DEAREST_PERIODS = 10;

const hoursText = (hours: number) => `${figure(hours).replace(/\.00$/, '')} h`;
const isShed = ({ shed }: Span) => shed > 1e-6;
const finite = (price: number) => (Number.isFinite(price) ? price : null);

const PRICE_COLUMNS: Column<Span>[] = [
  ['Mean price $/MWh', (span) => figure(meanPriceOf(span))],
  ['Lowest', ({ lowestPrice }) => figure(finite(lowestPrice))],
  ['Highest', ({ highestPrice }) => figure(finite(highestPrice))],
];

function headline({ periods = [], outcomes = [] }: Scenario, whole: Span): string {
  const { hours, served, shed, lowestPrice, highestPrice } = whole;
  const time = periods.length > 0 ? `${counted(periods.length, 'period')} (${hoursText(hours)})` : 'one hour';
  const extent = outcomes.length > 0 ? `${time} and ${counted(outcomes.length, 'outcome')}` : time;
  if (finite(lowestPrice) === null) return `Over ${extent}, the market clears, but no power is traded.`;
  const meanPrice = meanPriceOf(whole);
  return lines(
    `Over ${extent}, the market clears ${figure(served)} MWh at ${pricesText(lowestPrice, highestPrice)}.`,
    meanPrice !== null && `On average, consumers take ${figure(served / hours)} MW and pay ${figure(meanPrice)} $/MWh.`,
    isShed(whole) && `${figure(shed)} MWh of fixed demand is shed at the price cap.`,
    outcomes.length > 0 && 'Money, energy and means are expected values. Lowest and highest prices are of any outcome.',
  );
}

/** Joins successive periods, so that each row but the last covers `length` hours or a little more. */
function stretchesOf(periods: Row[], length: number): Row[] {
  const groups: Row[][] = [];
  let filled = Infinity;
  for (const period of periods) {
    if (filled >= length * (1 - 1e-9)) {
      groups.push([]);
      filled = 0;
    }
    groups[groups.length - 1].push(period);
    filled += period.hours;
  }
  return groups.map((group) => ({ ...joinSpans(group), label: group[0].label }));
}

function periodTables(scenario: Scenario, periods: Row[], whole: Span, all?: boolean): string {
  if (!scenario.periods?.length) return '';
  const show = (heading: string, rows: Row[]) =>
    table(rows, [
      [heading, ({ label }) => label],
      rows.some(({ hours }) => Math.abs(hours - 1) > 1e-9) && ['Hours', ({ hours }) => figure(hours)],
      ['Demand MW', ({ served, hours }) => figure(served / hours)],
      isShed(whole) && ['Shed MW', ({ shed, hours }) => figure(shed / hours)],
      !!scenario.storage?.length && ['From stores MW', ({ discharged, hours }) => figure(discharged / hours)],
      ...PRICE_COLUMNS,
    ]);
  if (all || periods.length <= LONGEST_TABLE) return show('Period', periods);
  const length = STRETCHES.find((hours) => whole.hours / hours <= MOST_STRETCHES) ?? whole.hours / MOST_STRETCHES;
  const price = (span: Span) => meanPriceOf(span) ?? -Number.MAX_VALUE;
  const dearest = periods.toSorted((a, b) => price(b) - price(a)).slice(0, DEAREST_PERIODS);
  return paragraphs(
    `${show('From period', stretchesOf(periods, length))}\nMeans over ${counted(periods.length, 'period')}. Add --all for each one.`,
    show('Dearest period', dearest),
  );
}

function outcomeTable({ outcomes = [] }: Scenario, courses: Span[][], whole: Span, all?: boolean): string {
  const rows = outcomes.map((outcome, index) => ({ ...outcome, ...joinSpans(courses[index]) }));
  return longTable(
    rows,
    [
      ['Outcome', ({ id }) => id],
      ['Probability', ({ probability }) => figure(probability, 4)],
      ['Demand MWh', ({ served }) => figure(served)],
      isShed(whole) && ['Shed MWh', ({ shed }) => figure(shed)],
      ['Consumers pay $', ({ payment }) => figure(payment)],
      ...PRICE_COLUMNS,
    ],
    { all, rank: ({ payment }) => payment, kept: 'outcomes in which consumers pay most' },
  );
}

function limitTable(scenario: Scenario, { constraints }: ClearedMarket, all?: boolean): string {
  const limits = bindingLimits(scenario, constraints);
  if (limits.length === 0) return 'No limit of the network ever binds.';
  return longTable(
    limits,
    [
      ...limitColumns(limits),
      ['Binds h', ({ hours }) => figure(hours)],
      ['Worth $/MW', ({ value }) => figure(value)],
      ['Highest $/MWh', ({ peak }) => figure(peak.shadowPrice)],
      ['In', ({ peak }) => [peak.period, peak.outcome].filter((id) => id !== null).join(', '), 'left'],
    ],
    { all, rank: ({ value }) => value, kept: 'limits that are worth most' },
  );
}

/** Each outcome's periods, the expected periods, and their sum. */
function spansOf(scenario: Scenario, { timelines = [] }: ClearedMarket) {
  const courses = timelines.map((timeline) => courseOf(scenario, timeline));
  const { periods, outcomes } = horizonOf(scenario);
  const probabilities = outcomes.map(({ probability }) => probability);
  const expected = periods.map(({ id, hours }, period) => {
    const alternatives = courses.map((course) => course[period]);
    return { ...joinSpans(alternatives, probabilities), hours, label: id ?? '' };
  });
  return { courses, expected, whole: joinSpans(expected) };
}

/** Prices by period, and the limits that bind. */
export function courseText(scenario: Scenario, clearing: ClearedMarket, all?: boolean): string {
  const { expected, whole } = spansOf(scenario, clearing);
  return paragraphs(periodTables(scenario, expected, whole, all), limitTable(scenario, clearing, all));
}

/** A clearing of several periods or outcomes. */
export function horizonText(scenario: Scenario, clearing: ClearedMarket, all?: boolean): string {
  const { courses, expected, whole } = spansOf(scenario, clearing);
  return paragraphs(
    headline(scenario, whole),
    accounts(scenario, clearing),
    outcomeTable(scenario, courses, whole, all),
    periodTables(scenario, expected, whole, all),
    assetTables(scenario, clearing, all),
    busTable(scenario, clearing, all),
    limitTable(scenario, clearing, all),
    traceText(clearing, all),
  );
}
