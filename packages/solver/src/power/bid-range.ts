import type { BidRange, ProfitCurvePoint, StrategicGenerator } from '@stackelgrid/model';
import type { Market } from '../network/market.ts';
import type { BidProbes, Probe } from './bid-probe.ts';

/** Profits this close, relative to their size, are the same. */
const SAME_PROFIT = 1e-8;
const SAME_OUTPUT = 1e-9;
/** A range's ends are found to this share of a typical price, and kept as far inside, clear of the tie there. */
const PRECISION = 1e-6;
/** A unit's output may jump while the profit stays, as when a twin of the same firm takes over. */
const MOST_JUMPS = 8;
/**
 * Up to this size, ends are confirmed by a clearing from scratch, which settles a tie as `clearMarket` does. Above it,
 * that would take longer than the search.
 */
const MOST_BUSES_CONFIRMED = 300;

/**
 * Walks from a bid towards a limit for as long as the profit stays. A unit's output falls as its bid rises, so where
 * the output is the same at two bids, the same dispatch is optimal at all bids between. That is what makes it safe to
 * bisect: the profit alone could dip and come back unseen.
 */
class Walk {
  private readonly market: Market;
  private readonly probe: Probe;
  private readonly origin: ProfitCurvePoint;
  private readonly slope: number;

  constructor(market: Market, { generator }: StrategicGenerator, probe: Probe, origin: ProfitCurvePoint) {
    [this.market, this.probe, this.origin, this.slope] = [market, probe, origin, generator.costSlope ?? 0];
  }

  paysTheSame(point: ProfitCurvePoint | undefined): point is ProfitCurvePoint {
    const size = Math.max(Math.abs(this.origin.profit), 0.01 * this.market.megawatts * this.market.dollars);
    return point !== undefined && Math.abs(point.profit - this.origin.profit) <= SAME_PROFIT * size;
  }

  private continues(from: ProfitCurvePoint, bid: number): boolean {
    const point = this.probe(bid);
    return this.paysTheSame(point) && Math.abs(point.output - from.output) <= SAME_OUTPUT * this.market.megawatts;
  }

  /** The last bid found on the stretch that `from` lies on, and the first past it, unless it reaches the limit. */
  private stretch(from: ProfitCurvePoint, limit: number, step: number): { inside: number; outside?: number } {
    // A stretch mostly ends at once, at the limit, or where the unit's offer meets the price.
    const first = Math.abs(limit - from.bid) > Math.abs(step) ? from.bid + step : limit;
    if (!this.continues(from, first)) return { inside: from.bid, outside: first };
    if (this.continues(from, limit)) return { inside: limit };
    let [inside, outside] = [first, limit];
    const meeting = from.price - this.slope * from.output;
    const guesses = [meeting - step / 2, meeting + step / 2];
    while (Math.abs(outside - inside) > 1.5 * Math.abs(step)) {
      const bid = guesses.shift() ?? (inside + outside) / 2;
      if ((bid - inside) * (outside - bid) <= 0) {
        if (bid === (inside + outside) / 2) break;
      } else if (this.continues(from, bid)) inside = bid;
      else outside = bid;
    }
    return { inside, outside };
  }

  endTowards(limit: number): number {
    const step = Math.sign(limit - this.origin.bid) * PRECISION * this.market.dollars;
    let [from, end] = [this.origin, this.origin.bid];
    for (let jumps = 0; jumps <= MOST_JUMPS && end !== limit; jumps++) {
      const { inside, outside } = this.stretch(from, limit, step);
      // A limit can be a tie too, as where it is the price cap.
      if (outside === undefined && this.paysTheSame(this.probe(limit + step))) return limit;
      if (inside === from.bid && jumps > 0) break;
      if ((inside - step - end) * step > 0) end = inside - step;
      const next = outside === undefined ? undefined : this.probe(outside);
      if (!this.paysTheSame(next)) break;
      from = next;
    }
    return end;
  }
}

/** The bids around `origin` at which the unit's firm earns what it earns there. */
export function bidRange(
  market: Market,
  probes: BidProbes,
  unit: StrategicGenerator,
  origin: ProfitCurvePoint,
): BidRange {
  const { generator, minBid, maxBid } = unit;
  const confirmed = market.scenario.buses.length <= MOST_BUSES_CONFIRMED;
  const [quick, exact] = [probes.quick(generator), confirmed ? probes.fresh(generator) : probes.warm(generator)];
  const [quickWalk, exactWalk] = [quick, exact].map((probe) => new Walk(market, unit, probe, origin));
  const tied = !quickWalk.paysTheSame(quick(origin.bid));
  const [low, high] = [minBid, maxBid].map((limit) => {
    if (tied) return exactWalk.endTowards(limit);
    const end = quickWalk.endTowards(limit);
    return end === origin.bid || !confirmed || quickWalk.paysTheSame(exact(end)) ? end : exactWalk.endTowards(limit);
  });
  return { generatorId: generator.id, low, high };
}
