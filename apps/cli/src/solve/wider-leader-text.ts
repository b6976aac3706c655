import {
  costedBids,
  gainParts,
  hasHorizon,
  limitName,
  moneyUnit,
  profitsCompared,
  type PeriodGain,
  type Scenario,
  type WiderLeader,
} from '@stackelgrid/model';
import { marketPowerText } from './analysis-text.ts';
import { networkText } from './clearing-text.ts';
import { courseText } from './horizon-text.ts';
import { figure, lines, LONGEST_TABLE, longTable, paragraphs, rangeOf, signed, table, type Column } from './text.ts';

const LIMITS_NAMED = 2;

type Choice = { period?: string };
type ChoiceColumn<Row> = readonly [heading: string, read: (row: Row) => number | undefined];

/** A row for each choice; where those are many, a row for each unit with the range of its choices. */
function choiceTable<Row extends Choice>(
  choices: readonly Row[],
  [noun, idOf]: readonly [string, (row: Row) => string],
  offered: ChoiceColumn<Row>[],
  all?: boolean,
): string {
  const columns = offered.filter(([, read]) => choices.some((row) => read(row) !== undefined));
  const byPeriod = choices.some(({ period }) => period !== undefined);
  if (all || !byPeriod || choices.length <= LONGEST_TABLE) {
    return table(choices, [
      [noun, idOf],
      byPeriod && ['Period', ({ period = 'all' }) => period, 'left'],
      ...columns.map(([heading, read]): Column<Row> => [heading, (row) => figure(read(row))]),
    ]);
  }
  const units = new Map<string, Row[]>(choices.map((row) => [idOf(row), []]));
  for (const row of choices) units.get(idOf(row))?.push(row);
  function spread(rows: Row[], read: (row: Row) => number | undefined): string {
    const values = Float64Array.from(rows.flatMap((row) => read(row) ?? [])).sort();
    return values.length > 0 ? rangeOf(values[0], values[values.length - 1]) : figure(null);
  }
  const ranges = table(
    [...units],
    [
      [noun, ([id]) => id],
      ...columns.map(([heading, read]): Column<[string, Row[]]> => [heading, ([, rows]) => spread(rows, read)]),
    ],
  );
  return lines(ranges, 'Ranges over the periods. Add --all for each one.');
}

function bidTables(scenario: Scenario, { bids, storageBids }: WiderLeader, all?: boolean): string {
  return paragraphs(
    choiceTable(
      costedBids(scenario, bids),
      ['Generator', ({ generatorId }) => generatorId],
      [
        ['Cost $/MWh', ({ cost }) => cost],
        ['Bid $/MWh', ({ bid }) => bid],
        ['Offered MW', ({ offered }) => offered],
      ],
      all,
    ),
    choiceTable(
      storageBids,
      ['Store', ({ storageId }) => storageId],
      [
        ['Discharge bid $/MWh', ({ dischargeBid }) => dischargeBid],
        ['Charge bid $/MWh', ({ chargeBid }) => chargeBid],
      ],
      all,
    ),
  );
}

function limitsText({ limits }: PeriodGain): string {
  const more = limits.length > LIMITS_NAMED ? ` and ${limits.length - LIMITS_NAMED} more` : '';
  return limits.slice(0, LIMITS_NAMED).map(limitName).join(', ') + more;
}

function explanationTables(scenario: Scenario, result: WiderLeader, all?: boolean): string {
  const { firm, explanation } = result;
  const money = moneyUnit(scenario);
  return paragraphs(
    table(profitsCompared(result), [
      ['If', ([name]) => name],
      [`Profit ${money}`, ([, profit]) => figure(profit)],
    ]),
    table(
      [...gainParts(scenario, firm, explanation), ['In all', explanation.gain] as const],
      [
        ['Gain from', ([name]) => name],
        [money, ([, part]) => signed(part)],
      ],
    ),
    longTable(
      explanation.periods,
      [
        !!scenario.periods?.length && ['Period', ({ period }) => period ?? ''],
        ['Markup $/MWh', ({ markup }) => figure(markup)],
        ['Withheld MW', ({ withheld }) => figure(withheld)],
        ['Price rise $/MWh', ({ priceRise }) => (priceRise === null ? figure(null) : signed(priceRise))],
        [`Gain ${money}`, ({ gain }) => signed(gain)],
        explanation.periods.some(({ limits }) => limits.length > 0) && ['What binds', limitsText, 'left'],
      ],
      { all, rank: ({ gain }) => gain, kept: 'periods with the highest gain' },
    ),
    !!scenario.outcomes?.length &&
      longTable(
        explanation.outcomes,
        [
          ['Outcome', ({ outcome }) => outcome ?? ''],
          ['Profit $', ({ profit }) => figure(profit)],
          ['Bidding its costs', ({ competitiveProfit }) => figure(competitiveProfit)],
          ['Gain', ({ profit, competitiveProfit }) => signed(profit - competitiveProfit)],
        ],
        { all, rank: ({ profit }) => -profit, kept: 'outcomes that pay least' },
      ),
  );
}

export function widerLeaderTables(scenario: Scenario, result: WiderLeader, all?: boolean): string {
  return paragraphs(
    bidTables(scenario, result, all),
    explanationTables(scenario, result, all),
    marketPowerText(scenario, result, all),
    hasHorizon(scenario) ? courseText(scenario, result.clearing, all) : networkText(scenario, result.clearing, all),
  );
}
