import { offerOf, roundTripOf, type LeaderMpcc, type LeaderOptions, type Variable } from '@stackelgrid/market';
import { clamp } from '@stackelgrid/market/algebra';
import { horizonOf, listOf, snapshotsOf, type Bid, type Scenario, type StorageBid } from '@stackelgrid/model';
import { withStrategy, type Strategy } from './apply.ts';

const STEMS = ['bid', 'offered', 'dischargeBid', 'chargeBid'] as const;

/** One figure that the firm chooses, in $/MWh or MW. */
export interface Choice extends Pick<Variable, 'lower' | 'upper'> {
  stem: (typeof STEMS)[number];
  /** Its index among the MPCC's variables. */
  variable: number;
  element: number;
  /** `undefined` where it serves all periods. */
  period: number | undefined;
}

/** What a firm may choose. A plan holds one value for each choice. */
export class Choices {
  readonly list: Choice[];
  private readonly scenario: Scenario;
  private readonly setsBids: boolean;
  /** Places in a plan: each step's bid after the one before it, and each store's two bids. */
  private readonly steps: [earlier: number, later: number][];
  private readonly spreads: [sell: number, buy: number][];

  constructor(scenario: Scenario, { variables, constraints }: LeaderMpcc, { strategy }: LeaderOptions) {
    this.scenario = scenario;
    this.setsBids = strategy !== 'capacity';
    this.list = variables.flatMap(({ stem: name, place: { label, period }, lower, upper }, variable) => {
      const stem = STEMS.find((known) => known === name);
      return stem && label ? { stem, variable, element: label.element, period, lower, upper } : [];
    });
    const placeOf = new Map(this.list.map(({ variable }, place) => [variable, place]));
    const pairsIn = (stem: string) =>
      constraints.flatMap(({ stem: name, terms }): [number, number][] =>
        name === stem ? [[placeOf.get(terms[1][1]) ?? -1, placeOf.get(terms[0][1]) ?? -1]] : [],
      );
    [this.steps, this.spreads] = [pairsIn('order'), pairsIn('spread')];
  }

  /** The allowed plan that is next to the values of `choose`. */
  plan(choose: (choice: Choice, place: number) => number): Float64Array {
    const { list } = this;
    const plan = Float64Array.from(list, (choice, place) => clamp(choose(choice, place), choice.lower, choice.upper));
    for (const [earlier, later] of this.steps) plan[later] = Math.max(plan[later], plan[earlier]);
    for (const [sell, buy] of this.spreads) {
      const roundTrip = roundTripOf(listOf(this.scenario, 'storage')[list[sell].element]);
      plan[sell] = Math.min(list[sell].upper, Math.max(plan[sell], list[buy].lower / roundTrip));
      plan[buy] = Math.max(list[buy].lower, Math.min(plan[buy], roundTrip * plan[sell]));
    }
    return plan;
  }

  /** As near to bidding its costs, and offering all, as the firm may. */
  plain(): Float64Array {
    const snapshotAt = this.snapshots();
    return this.plan(({ stem, element, period = 0 }) => {
      if (stem === 'bid') return snapshotAt[period].generators[element].costIntercept;
      if (stem === 'dischargeBid') return listOf(this.scenario, 'storage')[element].dischargeCost ?? 0;
      return stem === 'offered' ? Infinity : 0;
    });
  }

  /** Where the firm only withholds, a `bid` is the scenario's own, in the first period that the choice serves. */
  strategyOf(plan: Float64Array): Strategy {
    const { generators, storage = [], periods } = this.scenario;
    const snapshotAt = this.setsBids ? [] : this.snapshots();
    const [bids, storageBids] = [new Map<string, Bid>(), new Map<string, StorageBid>()];
    this.list.forEach(({ stem, element, period }, place) => {
      const key = `${period} ${element}`;
      const when = period !== undefined && periods?.length ? { period: periods[period].id } : {};
      if (stem === 'dischargeBid' || stem === 'chargeBid') {
        const known = storageBids.get(key) ?? {
          storageId: storage[element].id,
          ...when,
          dischargeBid: 0,
          chargeBid: 0,
        };
        storageBids.set(key, { ...known, [stem]: plan[place] + 0 });
        return;
      }
      const snapshot = snapshotAt[period ?? 0];
      const standing = snapshot ? offerOf(snapshot.generators[element], snapshot) : 0;
      const known = bids.get(key) ?? { generatorId: generators[element].id, ...when, bid: standing };
      bids.set(key, Number.isFinite(plan[place]) ? { ...known, [stem]: plan[place] + 0 } : known);
    });
    return { bids: [...bids.values()], storageBids: [...storageBids.values()] };
  }

  /** The scenario in which the firm follows the plan. */
  applied(plan: Float64Array): Scenario {
    return withStrategy(this.scenario, this.strategyOf(plan), this.setsBids);
  }

  private snapshots() {
    const snapshotAt = snapshotsOf(this.scenario, null);
    return horizonOf(this.scenario).periods.map((_, period) => snapshotAt(period));
  }
}
