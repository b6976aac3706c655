import { biddersOf } from '@stackelgrid/market';
import { clamp } from '@stackelgrid/market/algebra';
import type { Bid, Scenario } from '@stackelgrid/model';
import { neverFalling, stepsAmong, type Step } from '../bids.ts';
import type { Dispatch } from '../clearing/dispatcher.ts';
import type { OwnUnit } from '../clearing/kkt-program.ts';
import { buildMarket, generatorUnits, type Market } from '../network/market.ts';
import { inScales, type Scales } from '../network/rescale.ts';
import { markOrderedSteps } from './steps.ts';

/** A market and the firm that leads it. Offers are the leader's bids in the market's own units, in the order of `own`. */
export class LeaderProblem {
  readonly market: Market;
  /** The market in the units in which any other run clears it. */
  readonly ordinary: Market;
  readonly own: readonly OwnUnit[];
  /** $/h for one of the market's own units of money. */
  readonly money: number;
  /** $/h. */
  readonly fixedCost: number;
  readonly steps: readonly Step[];
  private readonly generatorIds: string[];

  constructor(scenario: Scenario, firm: string, scales?: Scales, ordinary = buildMarket(scenario)) {
    const strategic = biddersOf(scenario, firm);
    const { dollars, megawatts } = (this.market = inScales(ordinary, scales ?? ordinary));
    this.ordinary = ordinary;
    const unitOf = generatorUnits(this.market);
    this.own = strategic.map(({ generator, minBid, maxBid }) => ({
      unit: unitOf.get(generator.id) ?? -1,
      cost: generator.costIntercept / dollars,
      minBid: minBid / dollars,
      maxBid: maxBid / dollars,
    }));
    this.steps = stepsAmong(strategic);
    markOrderedSteps(this);
    this.generatorIds = strategic.map(({ generator }) => generator.id);
    this.money = dollars * megawatts;
    this.fixedCost = strategic.reduce((sum, { generator }) => sum + (generator.fixedCost ?? 0), 0);
  }

  /** The firm's profit in $/h. */
  profitIn({ levels, prices }: Pick<Dispatch, 'levels' | 'prices'>): number {
    let margin = 0;
    for (const { unit, cost } of this.own) {
      const { node, slope } = this.market.units[unit];
      margin += (prices[node] - cost - 0.5 * slope * levels[unit]) * levels[unit];
    }
    return this.money * margin - this.fixedCost;
  }

  /** Offers made by `choose`, each moved into its range and up to that of the step before. */
  offers(choose: (own: OwnUnit, index: number) => number): Float64Array {
    const offers = Float64Array.from(this.own, (own, index) => clamp(choose(own, index), own.minBid, own.maxBid));
    return neverFalling(offers, this.steps);
  }

  toBids(offers: Float64Array): Bid[] {
    return this.generatorIds.map((generatorId, index) => ({
      generatorId,
      bid: offers[index] * this.market.dollars + 0,
    }));
  }

  /** A generator that `bids` leaves out bids its cost. */
  toOffers(bids: readonly Bid[]): Float64Array {
    const given = new Map(bids.map(({ generatorId, bid }) => [generatorId, bid / this.market.dollars]));
    return this.offers(({ cost }, index) => given.get(this.generatorIds[index]) ?? cost);
  }
}
