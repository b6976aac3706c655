import type { Bid, ProfitCurvePoint, StrategicGenerator } from '@stackelgrid/model';
import { generatorUnits } from '../clearing/clear.ts';
import { Dispatcher } from '../clearing/dispatcher.ts';
import { productionCost } from '../clearing/report.ts';
import type { Market } from '../network/market.ts';

/** What one unit's firm earns if that unit bids `bid`; `undefined` if the market then has no optimum. */
export type Probe = (bid: number) => ProfitCurvePoint | undefined;

/** Clears a market at bids that differ from `bids` in one place, and reads off no more than one firm's figures. */
export class BidProbes {
  private readonly market: Market;
  private readonly unitOf: Map<string, number>;
  private readonly offers: (readonly [unit: number, offer: number])[];
  private readonly dispatcher: Dispatcher;

  constructor(market: Market, bids: readonly Bid[]) {
    this.market = market;
    this.unitOf = generatorUnits(market);
    this.offers = bids.map(({ generatorId, bid }) => [this.unitOf.get(generatorId) ?? -1, bid / market.dollars]);
    this.dispatcher = new Dispatcher(market);
  }

  /** Each clearing starts from the one before. That is quick, but at a tie the outcome may depend on the past. */
  quick(unit: StrategicGenerator): Probe {
    return this.probe(unit, () => this.dispatcher);
  }

  /** Each clearing starts afresh, and breaks ties as `clearMarket` does. */
  fresh(unit: StrategicGenerator): Probe {
    return this.probe(unit, () => new Dispatcher(this.market));
  }

  private probe({ generator }: StrategicGenerator, getDispatcher: () => Dispatcher): Probe {
    const { scenario, units, megawatts, dollars } = this.market;
    const varied = this.unitOf.get(generator.id) ?? -1;
    const generatorOf = (unit: number) => scenario.generators[units[unit].element];
    const owned = [...this.unitOf.values()].filter((unit) => generatorOf(unit).firm === generator.firm);
    return (bid) => {
      const dispatcher = getDispatcher();
      for (const [unit, offer] of this.offers) dispatcher.setOffer(unit, offer);
      dispatcher.setOffer(varied, bid / dollars);
      if (dispatcher.solve() !== 'optimal') return undefined;
      const { levels, prices } = dispatcher.dispatch();
      const outputOf = (unit: number) => megawatts * levels[unit] + 0;
      const priceOf = (unit: number) => dollars * prices[units[unit].node] + 0;
      const earned = (unit: number) =>
        priceOf(unit) * outputOf(unit) - productionCost(generatorOf(unit), outputOf(unit));
      const profit = owned.reduce((sum, unit) => sum + earned(unit), 0);
      return { bid, profit, output: outputOf(varied), price: priceOf(varied) };
    };
  }
}
