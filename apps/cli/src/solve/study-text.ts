import {
  hasHorizon,
  moneyUnit,
  STUDY_PARAMETER_INFO,
  valuesAllDemand,
  type Scenario,
  type StudyResult,
  type StudyRow,
  type StudyTotals,
} from '@stackelgrid/model';
import { counted, figure, paragraphs, printable, table, type Column } from './text.ts';

type Figure = { [Field in keyof StudyRow]: StudyRow[Field] extends number | null ? Field : never }[keyof StudyRow];

function figuresOf(scenario: Scenario): [Figure, string][] {
  const [money, isMean] = [moneyUnit(scenario), hasHorizon(scenario)];
  return [
    ['profit', `Profit ${money}`],
    ['meanPrice', 'Mean price $/MWh'],
    ['highestPrice', 'Highest'],
    ['demand', isMean ? 'Mean demand MW' : 'Demand MW'],
    ['shed', isMean ? 'Mean shed MW' : 'Shed MW'],
    ['cost', `Cost ${money}`],
    ['consumerPayment', `Consumers pay ${money}`],
    ['welfareLoss', `Welfare lost ${money}`],
  ];
}

const TOTALS: [keyof StudyTotals, string][] = [
  ['demand', 'Demand MWh'],
  ['shed', 'Shed MWh'],
  ['cost', 'Cost $'],
  ['consumerPayment', 'Consumers pay $'],
  ['welfare', 'Welfare $'],
  ['profit', 'Profit $'],
  ['welfareLoss', 'Welfare lost $'],
];

function totalsTable(scenario: Scenario, totals: StudyTotals): string {
  return table(
    TOTALS.filter(([field]) => totals[field] !== null && (field !== 'welfare' || valuesAllDemand(scenario))),
    [
      ['Over all hours', ([, heading]) => heading],
      ['Total', ([field]) => figure(totals[field])],
    ],
  );
}

export function studyText(
  scenario: Scenario,
  { parameter, elementId, runKind, rows, totals, seconds }: StudyResult,
): string {
  const { title, unit } = STUDY_PARAMETER_INFO[parameter];
  const hourly = parameter === 'loadProfile';
  const told = figuresOf(scenario).filter(([field]) =>
    rows.some((row) => (field === 'shed' ? row.shed : row[field] !== null)),
  );
  const columns: Column<StudyRow>[] = [
    [unit && !hourly ? `${title} ${unit}` : title, ({ label }) => label],
    ...(hourly ? [['Scale', ({ value }: StudyRow) => figure(value, 3)] as const] : []),
    ['Status', ({ status }) => status, 'left'],
    ...told.map(([field, heading]): Column<StudyRow> => [heading, (row) => figure(row[field])]),
  ];
  const subject = elementId === null ? title : `${title} of ${elementId}`;
  return paragraphs(
    printable(
      `${subject}: ${counted(rows.length, `${runKind === 'nash' ? 'Nash' : runKind} run`)}; ${figure(seconds)} s.`,
    ),
    table(rows, columns),
    totals && totalsTable(scenario, totals),
    rows
      .flatMap(({ label, reason }) => (reason === null ? [] : [printable(`${label}: ${reason.replaceAll('\n', ' ')}`)]))
      .join('\n'),
  );
}
