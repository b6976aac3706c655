import {
  horizonOf,
  snapshotsOf,
  type ClearedMarket,
  type Scenario,
  type Snapshot,
  type Timeline,
} from '@stackelgrid/model';

/** A clearing in one period and outcome. Its lists follow the scenario's. */
export interface Instant {
  priceAt: (bus: string | undefined) => number;
  output: number[];
  charge: number[];
  discharge: number[];
  demands: ClearedMarket['demands'];
  flows: number[];
}

/** One period and outcome, at the firm's costs and at its chosen bids. */
export interface Moment {
  /** Indices into the scenario's lists. */
  period: number;
  outcome: number;
  hours: number;
  probability: number;
  snapshot: Snapshot;
  before: Instant;
  after: Instant;
}

function instantOf(result: ClearedMarket, timeline: Timeline | undefined, period: number): Instant {
  const { buses, generators, storage, demands, lines } = timeline ?? result;
  const at = (figure: number | number[]) => (typeof figure === 'number' ? figure : figure[period]);
  const prices = new Map<string | undefined, number>(buses.map(({ id, price }) => [id, at(price)]));
  return {
    priceAt: (bus) => prices.get(bus) ?? 0,
    output: generators.map(({ output }) => at(output)),
    charge: storage.map(({ charge }) => at(charge)),
    discharge: storage.map(({ discharge }) => at(discharge)),
    demands: demands.map(({ id, quantity, shed }) => ({ id, quantity: at(quantity), shed: at(shed) })),
    flows: lines.map(({ flow }) => at(flow)),
  };
}

export function momentsOf(scenario: Scenario, competitive: ClearedMarket, strategic: ClearedMarket): Moment[] {
  const { periods, outcomes } = horizonOf(scenario);
  return outcomes.flatMap(({ id, probability }, outcome) => {
    const snapshotAt = snapshotsOf(scenario, id);
    return periods.map(({ hours }, period) => {
      const [before, after] = [competitive, strategic].map((result) =>
        instantOf(result, result.timelines?.[outcome], period),
      );
      return { period, outcome, hours, probability, snapshot: snapshotAt(period), before, after };
    });
  });
}

/** The total of a figure that is for each hour, expected over the moments' outcomes. */
export function expectedTotal(moments: readonly Moment[], figureOf: (moment: Moment) => number): number {
  return moments.reduce(
    (sum, moment) => (moment.probability > 0 ? sum + moment.probability * moment.hours * figureOf(moment) : sum),
    0,
  );
}
