import { horizonOf, snapshotsOf } from '../horizon.ts';
import type { Bid, GainExplanation, PeriodGain, SolvedLeader, WiderLeaderFields } from '../results/index.ts';
import type { Generator, Scenario } from '../scenario.ts';

/** A leader's result on more than one certain hour, or where the firm may withhold. */
export type WiderLeader = SolvedLeader & WiderLeaderFields;

export function isWiderLeader<Result extends object>(result: Result): result is Result & WiderLeader {
  return 'explanation' in result && result.explanation !== undefined;
}

/** Its cost intercept in each period, expected over the outcomes. */
function expectedCosts(scenario: Scenario, generator: Generator): number[] {
  const { periods, outcomes } = horizonOf(scenario);
  const alone = {
    ...scenario,
    generators: [generator],
    lines: [],
    demands: [],
    storage: [],
    interfaces: [],
    contracts: [],
  };
  const cases = outcomes.map(({ id, probability }) => ({ probability, at: snapshotsOf(alone, id) }));
  return periods.map((_, period) =>
    cases.reduce((sum, { probability, at }) => sum + probability * at(period).generators[0].costIntercept, 0),
  );
}

/** Each bid beside its generator's expected cost: in the bid's period, or the mean by hours if it serves all. */
export function costedBids(scenario: Scenario, bids: readonly Bid[]): (Bid & { cost: number })[] {
  const { periods, hours } = horizonOf(scenario);
  const bidders = new Set(bids.map(({ generatorId }) => generatorId));
  const costs = new Map<string, Map<string | null | undefined, number>>();
  for (const generator of scenario.generators.filter(({ id }) => bidders.has(id))) {
    const series = expectedCosts(scenario, generator);
    const mean = series.reduce((sum, cost, period) => sum + (cost * periods[period].hours) / hours, 0);
    costs.set(generator.id, new Map([[undefined, mean], ...periods.map(({ id }, at) => [id, series[at]] as const)]));
  }
  return bids.map((bid) => ({ ...bid, cost: costs.get(bid.generatorId)?.get(bid.period) ?? NaN }));
}

/** The parts of the firm's gain, with their names. */
export function gainParts(
  { contracts = [] }: Scenario,
  firm: string,
  explanation: GainExplanation,
): [string, number][] {
  const parts: [string, number][] = [
    ['Other prices, on what it now sells', explanation.priceEffect],
    ['Other volumes, at the old prices', explanation.volumeEffect],
  ];
  return contracts.some((contract) => contract.firm === firm)
    ? [...parts, ['Its contracts', explanation.contracts]]
    : parts;
}

/** The firm's profit in each of the four clearings, with their names. */
export function profitsCompared({ firm, clearing, competitive, atCost, asBid }: WiderLeader): [string, number][] {
  const markets = [
    ['It makes these bids', clearing],
    ['It bids its costs', competitive],
    ['Every firm bids its costs', atCost],
    ['All bid as the scenario has it', asBid],
  ] as const;
  return markets.map(([name, { firms }]) => [name, firms.find(({ id }) => id === firm)?.profit ?? 0]);
}

const LIMIT_NOUNS = {
  line: 'line',
  interface: 'interface',
  'post-outage': 'line',
  ramp: 'ramp of',
  storage: 'store',
  loss: 'losses on',
};

/** "line C6 after losing C2". */
export function limitName({ kind, id, outage }: PeriodGain['limits'][number]): string {
  return `${LIMIT_NOUNS[kind]} ${id}${outage === null ? '' : ` after losing ${outage}`}`;
}
