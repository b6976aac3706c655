import {
  consumption,
  hasHorizon,
  horizonOf,
  moneyUnit,
  valuesAllDemand,
  type ClearedMarket,
  type Comparison,
  type Scenario,
} from '@stackelgrid/model';
import { firmTitle } from '../lib/elements.ts';
import { count, figure, percent, power, signed } from '../lib/format.ts';
import type { KeyFigure } from '../ui/figures.tsx';
import { hasFurtherLimits, limitingLines, NEGLIGIBLE, type Strategic } from './outcome.ts';

const UNVALUED = 'their surplus has no value without a price cap';

export function clearingFigures(scenario: Scenario, clearing: ClearedMarket): KeyFigure[] {
  const { meanPrice, demand, consumerPayment } = consumption(clearing);
  const unit = moneyUnit(scenario);
  const { hours } = horizonOf(scenario);
  const served = hasHorizon(scenario)
    ? { title: 'Energy served', value: figure(hours * demand), unit: 'MWh', aside: `${power(demand)} on average` }
    : { title: 'Demand served', value: figure(demand), unit: 'MW' };
  const binding = hasFurtherLimits(clearing)
    ? count(clearing.constraints.length, 'binding limit')
    : count(limitingLines(scenario, clearing).congested.length, 'congested line');
  return [
    { title: 'Mean price paid', value: figure(meanPrice), unit: '$/MWh' },
    served,
    {
      title: 'Consumers pay',
      value: figure(consumerPayment),
      unit,
      aside: valuesAllDemand(scenario) ? undefined : UNVALUED,
    },
    { title: 'Production cost', value: figure(clearing.cost), unit },
    {
      title: 'Congestion rent',
      value: figure(clearing.congestionRent),
      unit,
      aside: hasHorizon(scenario) ? undefined : binding,
    },
  ];
}

const against = (change: number) =>
  Math.abs(change) < NEGLIGIBLE ? 'as under competition' : `${signed(change)} against competition`;

function compared(title: string, unit: string, comparison: Comparison | null): KeyFigure[] {
  return comparison ? [{ title, unit, value: figure(comparison.strategic), aside: against(comparison.change) }] : [];
}

export function strategicFigures(scenario: Scenario, result: Strategic): KeyFigure[] {
  const { marketPower, clearing, competitive } = result;
  const unit = moneyUnit(scenario);
  const players = new Set(result.kind === 'leader' ? [result.firm] : result.firms.map(({ id }) => id));
  const profitIn = ({ firms }: ClearedMarket) =>
    firms.reduce((sum, { id, profit }) => sum + (players.has(id) ? profit : 0), 0);
  const title = result.kind === 'leader' ? `Profit of ${firmTitle(scenario, result.firm)}` : 'Joint profit';
  const lostShare =
    competitive.welfare > 0 && valuesAllDemand(scenario)
      ? `${percent(marketPower.welfareLoss / competitive.welfare, 2)} of competitive welfare`
      : undefined;
  return [
    {
      title,
      value: figure(profitIn(clearing)),
      unit,
      aside: against(profitIn(clearing) - profitIn(competitive)),
    },
    ...compared('Mean price paid', '$/MWh', marketPower.meanPrice),
    ...compared(hasHorizon(scenario) ? 'Mean demand served' : 'Demand served', 'MW', marketPower.demand),
    ...compared('Consumers pay', unit, marketPower.consumerPayment),
    { title: 'Welfare lost', value: figure(marketPower.welfareLoss), unit, aside: lostShare },
  ];
}
