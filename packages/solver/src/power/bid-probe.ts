import type { Bid, ClearedMarket, Generator, ProfitCurvePoint, Scenario } from '@stackelgrid/model';
import { profitOf } from '../bids.ts';
import { Dispatcher } from '../clearing/dispatcher.ts';
import { MarketClearer, type Market } from '../core.ts';
import { generatorUnits } from '../network/market.ts';
import { productionCost } from '../report/figures.ts';

/** What one unit's firm earns if that unit bids `bid`; `undefined` if the market then has no optimum, or time is up. */
export type Probe = (bid: number) => ProfitCurvePoint | undefined;

/** What a clearing, in which `generator` bid `bid`, means for it and its firm. */
export function pointIn({ generators, buses }: Scenario, clearing: ClearedMarket, generator: Generator, bid: number) {
  return {
    bid,
    profit: profitOf(clearing, generator.firm ?? ''),
    output: clearing.generators[generators.indexOf(generator)].output,
    price: clearing.buses[buses.findIndex(({ id }) => id === generator.bus)].price,
  } satisfies ProfitCurvePoint;
}

/** Clears a market at bids that differ from `bids` in one place. */
export class BidProbes {
  private readonly market: Market;
  private readonly bids: readonly Bid[];
  private readonly unitOf: Map<string, number>;
  private readonly dispatcher: Dispatcher;
  private readonly shouldStop: (() => boolean) | undefined;
  private clearer: MarketClearer | undefined;

  constructor(market: Market, bids: readonly Bid[], shouldStop?: () => boolean) {
    [this.market, this.bids, this.shouldStop] = [market, bids, shouldStop];
    this.unitOf = generatorUnits(market);
    this.dispatcher = new Dispatcher(market, shouldStop);
  }

  private bidsWith({ id }: Generator, bid: number): Bid[] {
    return this.bids.map((held) => (held.generatorId === id ? { generatorId: id, bid } : held));
  }

  /** Takes a few pivots from the probe before. At a tie, the dispatch and the prices may depend on that past. */
  quick(generator: Generator): Probe {
    const { dispatcher, unitOf } = this;
    const { scenario, units, megawatts, dollars } = this.market;
    const owned = scenario.generators.filter(({ id, firm }) => firm === generator.firm && unitOf.has(id));
    return (bid) => {
      for (const held of this.bidsWith(generator, bid))
        dispatcher.setOffer(unitOf.get(held.generatorId) ?? -1, held.bid / dollars);
      if (this.shouldStop?.() || dispatcher.solve() !== 'optimal') return undefined;
      const { levels, prices } = dispatcher.dispatch();
      const sale = ({ id }: Generator) => {
        const unit = unitOf.get(id) ?? -1;
        return { output: megawatts * levels[unit], price: dollars * prices[units[unit].node] };
      };
      const profit = owned.reduce((sum, own) => {
        const { output, price } = sale(own);
        return sum + price * output - productionCost(own, output);
      }, 0);
      return { bid, profit, ...sale(generator) };
    };
  }

  /** Makes whole clearings, each from the one before, with open prices chosen as `clearMarket` chooses them. */
  warm(generator: Generator): Probe {
    return (bid) => this.whole((this.clearer ??= this.newClearer()), generator, bid);
  }

  /** Gives exactly what `clearMarket` does. */
  fresh(generator: Generator): Probe {
    return (bid) => this.whole(this.newClearer(), generator, bid);
  }

  private newClearer(): MarketClearer {
    return new MarketClearer(this.market, { shouldStop: this.shouldStop });
  }

  private whole(clearer: MarketClearer, generator: Generator, bid: number): ProfitCurvePoint | undefined {
    if (this.shouldStop?.()) return undefined;
    const clearing = clearer.clear(this.bidsWith(generator, bid));
    return clearing.status === 'optimal' ? pointIn(this.market.scenario, clearing, generator, bid) : undefined;
  }
}
