import {
  hasHorizon,
  moneyUnit,
  plantPower,
  plantRows,
  UNVALUED_DEMAND,
  valuesAllDemand,
  type BidRange,
  type Comparison,
  type MarketPower,
  type ProfitCurve,
  type Scenario,
  type SolvedLeader,
  type SolvedNash,
} from '@stackelgrid/model';
import { beside, demandByBus, offersText } from './clearing-tables.ts';
import { lineTable } from './clearing-text.ts';
import { figure, lines, longTable, paragraphs, percent, printable, signed, table } from './text.ts';

type Analysed = SolvedLeader | SolvedNash;

/** A curve has some 200 points; a reader needs a tenth of them. */
const CURVE_ROWS = 20;
const BAR_WIDTH = 30;

export function rangeText({ low, high, unknown }: BidRange): string {
  if (unknown) return 'unknown';
  return figure(low) === figure(high) ? 'only this' : `${figure(low)} to ${figure(high)}`;
}

function generatorTables(scenario: Scenario, { bids, bidRanges, clearing, marketPower }: Analysed, all?: boolean) {
  const generators = beside(beside(scenario.generators, clearing.generators), marketPower.generators);
  const byId = new Map(generators.map((generator) => [generator.id, generator]));
  const strategic = beside(bids, bidRanges).flatMap((bid) => {
    const generator = byId.get(bid.generatorId);
    return generator ? [{ ...generator, ...bid }] : [];
  });
  const chosen = new Set(bids.map(({ generatorId }) => generatorId));
  const others = plantRows(scenario.generators, clearing)
    .filter(({ steps }) => steps.length > 0 && !chosen.has(generators[steps[0]].id))
    .map((plant) => ({ ...plant, ...plantPower(plant.steps, marketPower) }));
  return paragraphs(
    table(strategic, [
      ['Generator', ({ id }) => id],
      ['Bus', ({ bus }) => bus, 'left'],
      ['Firm', ({ firm }) => firm ?? '', 'left'],
      ['Cost $/MWh', ({ costIntercept }) => figure(costIntercept)],
      ['Bid $/MWh', ({ bid }) => figure(bid)],
      ['Same profit at', rangeText],
      ['Output MW', ({ output }) => figure(output)],
      ['Withheld MW', ({ withheld }) => figure(withheld)],
      ['Lerner', ({ lernerIndex }) => figure(lernerIndex, 3)],
    ]),
    longTable(
      others,
      [
        ['Other generator', ({ label }) => label],
        ['Bus', ({ bus }) => bus, 'left'],
        ['Firm', ({ firm }) => firm ?? '', 'left'],
        ['Bid $/MWh', (plant) => offersText(scenario, plant)],
        ['Output MW', ({ output }) => figure(output)],
        ['Change MW', ({ withheld }) => signed(-withheld)],
        ['Lerner', ({ lernerIndex }) => figure(lernerIndex, 3)],
      ],
      { all, rank: ({ withheld }) => Math.abs(withheld), kept: 'generators whose output changes most' },
    ),
  );
}

function impactTable(scenario: Scenario, { marketPower: power, competitive, clearing }: Analysed): string {
  const [isValued, money] = [valuesAllDemand(scenario), moneyUnit(scenario)];
  const valued = ({ change, ...levels }: Comparison) => ({ change, ...(isValued && levels) });
  const rows: [string, (Partial<Comparison> & { change: number }) | null][] = [
    ['Mean price $/MWh', power.meanPrice],
    [hasHorizon(scenario) ? 'Mean demand MW' : 'Demand MW', power.demand],
    [`Consumers pay ${money}`, power.consumerPayment],
    [`Consumer surplus ${money}`, valued(power.consumerSurplus)],
    [`Producer surplus ${money}`, power.producerSurplus],
    [`Congestion rent ${money}`, power.congestionRent],
    [
      `Welfare ${money}`,
      valued({ competitive: competitive.welfare, strategic: clearing.welfare, change: -power.welfareLoss }),
    ],
  ];
  const impact = table(rows, [
    ['Market', ([name]) => name],
    ['Competitive', ([, compared]) => figure(compared?.competitive)],
    ['At these bids', ([, compared]) => figure(compared?.strategic)],
    ['Change', ([, compared]) => (compared ? signed(compared.change) : '–')],
  ]);
  return lines(impact, !isValued && `${UNVALUED_DEMAND} Their changes hold.`);
}

function firmTable(scenario: Scenario, { clearing, marketPower }: Analysed, all?: boolean): string {
  const money = moneyUnit(scenario);
  const firms = longTable(
    beside(clearing.firms, marketPower.firms),
    [
      ['Firm', ({ id }) => id],
      [`Profit ${money}`, ({ profit }) => figure(profit)],
      [`Change ${money}`, ({ profitChange }) => signed(profitChange)],
      ['Capacity share', ({ capacityShare }) => percent(capacityShare)],
      ['Output share', ({ outputShare }) => percent(outputShare)],
      [
        hasHorizon(scenario) ? 'Lowest residual supply index' : 'Residual supply index',
        ({ residualSupplyIndex }) => figure(residualSupplyIndex),
      ],
      ['Pivotal', ({ pivotal }) => (pivotal ? 'yes' : 'no')],
    ],
    { all, rank: ({ profitChange }) => Math.abs(profitChange), kept: 'firms whose profit changes most' },
  );
  return `${firms}\nHHI: ${figure(marketPower.hhiByCapacity, 0)} by capacity, ${figure(marketPower.hhiByOutput, 0)} by output.`;
}

function busTable(scenario: Scenario, { clearing, marketPower }: Analysed, all?: boolean): string {
  const [demand, isMean] = [demandByBus(scenario, clearing), hasHorizon(scenario)];
  return longTable(
    beside(clearing.buses, marketPower.buses),
    [
      ['Bus', ({ id }) => id],
      [isMean ? 'Mean price $/MWh' : 'Price $/MWh', ({ price }) => figure(price)],
      ['Change', ({ priceChange }) => signed(priceChange)],
      [isMean ? 'Mean demand MW' : 'Demand MW', ({ id }) => figure(demand.get(id)?.served)],
    ],
    { all, rank: ({ priceChange }) => Math.abs(priceChange), kept: 'buses whose price changes most' },
  );
}

function congestionSentence({ newlyCongestedLines: ids }: MarketPower): string {
  return ids.length === 0 ? 'No line became congested.' : printable(`Became congested: ${ids.join(', ')}.`);
}

function curveTable({ generatorId, firm, points }: ProfitCurve, chosen: number | undefined, all?: boolean): string {
  const stride = all ? 1 : Math.ceil(points.length / CURVE_ROWS);
  const shown = points.filter(
    ({ bid }, index) => index % stride === 0 || index === points.length - 1 || bid === chosen,
  );
  const profits = points.map(({ profit }) => profit);
  const [least, most] = [Math.min(...profits), Math.max(...profits)];
  const bar = (profit: number) => '#'.repeat(Math.round((BAR_WIDTH * (profit - least)) / Math.max(most - least, 0.01)));
  return table(shown, [
    [`Bid of ${generatorId}`, ({ bid }) => `${figure(bid)}${bid === chosen ? ' (chosen)' : ''}`],
    ['Output MW', ({ output }) => figure(output)],
    ['Price $/MWh', ({ price }) => figure(price)],
    [`Profit of ${firm} $/h`, ({ profit }) => figure(profit)],
    ['', ({ profit }) => bar(profit), 'left'],
  ]);
}

/** What strategic bids do to the market, its firms and its buses. */
export function marketPowerText(scenario: Scenario, result: Analysed, all?: boolean): string {
  return paragraphs(impactTable(scenario, result), firmTable(scenario, result, all), busTable(scenario, result, all));
}

/** The tables that a leader's and a Nash result share, for one certain hour. */
export function analysisText(scenario: Scenario, result: Analysed, all?: boolean): string {
  const { profitCurve, bids } = result;
  const chosen = bids.find(({ generatorId }) => generatorId === profitCurve?.generatorId)?.bid;
  return paragraphs(
    generatorTables(scenario, result, all),
    marketPowerText(scenario, result, all),
    lineTable(scenario, result.clearing, all),
    congestionSentence(result.marketPower),
    profitCurve && curveTable(profitCurve, chosen, all),
  );
}
