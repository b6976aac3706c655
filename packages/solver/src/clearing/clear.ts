import {
  InputError,
  quote,
  type Bid,
  type ClearedMarket,
  type ClearingResult,
  type Scenario,
} from '@stackelgrid/model';
import { buildMarket, type Market } from '../network/market.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { explainInfeasible, explainUnbounded, needsRelief } from './diagnose.ts';
import { Dispatcher, NumericalError } from './dispatcher.ts';
import { checkKkt, injectionsOf } from './kkt-check.ts';
import { reportDispatch } from './report.ts';
import { settlePrices, type OpenBuses } from './open-prices.ts';
import { megawattText, nameAll } from './wording.ts';

export function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

/** The unit of each generator in service, by the generator's id. */
export function generatorUnits({ scenario, units }: Market): Map<string, number> {
  const unitOf = new Map<string, number>();
  units.forEach(({ kind, element }, unit) => {
    if (kind === 'generator') unitOf.set(scenario.generators[element].id, unit);
  });
  return unitOf;
}

function sheddingWarnings({ scenario, megawatts }: Market, demands: ClearedMarket['demands']): string[] {
  const shed = demands.filter((demand) => demand.shed > TOLERANCE.feasibility * megawatts);
  if (shed.length === 0) return [];
  const total = megawattText(shed.reduce((sum, demand) => sum + demand.shed, 0));
  const where = nameAll(
    'demand',
    'demands',
    shed.map(({ id }) => id),
  );
  return [`${total} of fixed demand is shed at the price cap of ${scenario.priceCap} $/MWh: ${where}.`];
}

function openPriceWarnings({ scenario }: Market, buses: OpenBuses): string[] {
  if (buses === 'unknown') return ['Some prices may not be unique: the dispatch sits exactly on a limit.'];
  if (buses.length === 0) return [];
  const where = nameAll(
    'bus',
    'buses',
    buses.map((bus) => scenario.buses[bus].id),
  );
  return [
    `The price is not unique at ${where}: other prices support the same dispatch. Those shown have the least congestion, then lie nearest to 0.`,
  ];
}

/** Clears one market at many sets of bids. Each clearing starts from the one before, so it takes a few pivots. */
export class MarketClearer {
  readonly market: Market;
  private readonly dispatcher: Dispatcher;
  private readonly unitOf: Map<string, number>;

  constructor(market: Market) {
    this.market = market;
    this.dispatcher = new Dispatcher(market);
    this.unitOf = generatorUnits(market);
  }

  /** Generators that `bids` does not name bid as the scenario says. */
  clear(bids: readonly Bid[] = [], start = performance.now()): ClearingResult {
    const { market, dispatcher } = this;
    const status = this.solveAt(bids);
    if (status !== 'optimal') {
      const reason = status === 'infeasible' ? explainInfeasible(market) : explainUnbounded(dispatcher);
      return { status, reason, warnings: [], seconds: secondsSince(start) };
    }
    const solved = dispatcher.dispatch();
    const flows = market.grid.flows(injectionsOf(market, solved.levels));
    const { dispatch, openBuses } = settlePrices(dispatcher, solved, flows);
    checkKkt(market, dispatch, flows);
    const report = reportDispatch(market, dispatch, flows);
    const warnings = [...sheddingWarnings(market, report.demands), ...openPriceWarnings(market, openBuses)];
    return { ...report, warnings, seconds: secondsSince(start) };
  }

  private solveAt(bids: readonly Bid[]) {
    const { market, dispatcher } = this;
    market.units.forEach(({ offer }, unit) => dispatcher.setOffer(unit, offer));
    for (const { generatorId, bid } of bids) {
      const unit = this.unitOf.get(generatorId);
      if (unit === undefined || !Number.isFinite(bid)) {
        throw new InputError(
          `The bid ${bid} for ${quote(generatorId)} needs a generator in service and a finite number.`,
        );
      }
      dispatcher.setOffer(unit, bid / market.dollars);
    }
    try {
      return dispatcher.solve();
    } catch (error) {
      if (error instanceof NumericalError && needsRelief(market)) return 'infeasible';
      throw error;
    }
  }
}

/** Clears a valid scenario. The result has passed a check of its KKT conditions. */
export function clearMarket(scenario: Scenario, { bids }: { bids?: readonly Bid[] } = {}): ClearingResult {
  const start = performance.now();
  return new MarketClearer(buildMarket(scenario)).clear(bids, start);
}
